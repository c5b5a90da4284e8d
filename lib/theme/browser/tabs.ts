import { all, make } from './dom.ts';
import { recall, remember } from './memory.ts';

interface TabSet {
  labels: string[];
  panels: HTMLElement[];
  show(index: number): void;
}

/** Turns each run of titled panels into tabs. Choosing one chooses those of the same label, here and on later pages. */
export function makeTabs(): void {
  let preferred = recall('localStorage', 'tabs');

  const sets = all('.prose .tabs').map((box, number): TabSet => {
    const panels = all(':scope > div', box);
    const labels = panels.map((panel) => panel.firstElementChild?.textContent ?? '');
    const tabs = panels.map((panel, index) => {
      const id = `trifold-tab-${number}-${index}`;
      Object.assign(panel, { id: `${id}-panel`, role: 'tabpanel', tabIndex: 0 });
      panel.setAttribute('aria-labelledby', id);
      const tab = make('button', { id, type: 'button', role: 'tab', 'aria-controls': panel.id }, labels[index] ?? '');
      tab.onclick = () => choose(index);
      tab.onkeydown = (event) => {
        const forward = getComputedStyle(tab).direction === 'rtl' ? -1 : 1;
        const to = { ArrowRight: index + forward, ArrowLeft: index - forward, Home: 0, End: -1 }[event.key];
        if (to === undefined || event.altKey || event.metaKey) return;
        event.preventDefault();
        choose((to + panels.length) % panels.length);
      };
      return tab;
    });
    const show = (chosen: number): void =>
      tabs.forEach((tab, index) => {
        tab.setAttribute('aria-selected', String(index === chosen));
        tab.tabIndex = index === chosen ? 0 : -1;
        panels[index]?.toggleAttribute('hidden', index !== chosen);
      });
    const choose = (index: number): void => {
      const label = labels[index] ?? '';
      const { top } = box.getBoundingClientRect();
      for (const set of sets) if (set.labels.includes(label)) set.show(set.labels.indexOf(label));
      show(index);
      tabs[index]?.focus({ preventScroll: true });
      // Tabs further up may have changed their height.
      scrollBy(0, box.getBoundingClientRect().top - top);
      preferred = [label, ...preferred.filter((other) => other !== label)].slice(0, 20);
      remember('localStorage', 'tabs', preferred);
    };
    box.prepend(make('div', { role: 'tablist' }, ...tabs));
    show(Math.max(0, labels.indexOf(preferred.find((label) => labels.includes(label)) ?? '\n')));
    return { labels, panels, show };
  });

  const revealTarget = (): void => {
    const target = all('.prose .tabs [id]').find(({ id }) => new URL(`#${id}`, location.href).hash === location.hash);
    if (!target) return;
    for (const { panels, show } of sets) {
      const index = panels.findIndex((panel) => panel.contains(target));
      if (index >= 0) show(index);
    }
    target.scrollIntoView();
  };
  if (location.hash) revealTarget();
  addEventListener('hashchange', revealTarget);
}

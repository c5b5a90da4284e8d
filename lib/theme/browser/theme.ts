import { recall, remember } from './memory.ts';

export function addThemeSwitching(): void {
  const select = document.querySelector<HTMLSelectElement>('.masthead .theme select');
  if (!select) return;
  const show = (theme = 'system'): void => {
    document.documentElement.dataset.theme = select.value = theme;
  };
  const restore = (): void => show(recall('localStorage', 'theme')[0]);
  select.onchange = () => {
    remember('localStorage', 'theme', [select.value]);
    show(select.value);
  };
  restore();
  // It may have been changed in another tab, or on a page that the reader came back from.
  addEventListener('storage', restore);
  addEventListener('pageshow', restore);
}

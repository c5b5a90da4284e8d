// The script of every page. A page can be read and navigated without it.
import { addCopying } from './copy.ts';
import { openSearchOnDemand } from './open-search.ts';
import { followScroll } from './outline.ts';
import { keepSidebarPlace } from './sidebar.ts';
import { makeTabs } from './tabs.ts';
import { addThemeSwitching } from './theme.ts';

addThemeSwitching();
makeTabs();
addCopying(document.currentScript?.dataset ?? {});
openSearchOnDemand();
keepSidebarPlace();
followScroll();

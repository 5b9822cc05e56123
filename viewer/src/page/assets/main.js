// The three views, the keyboard and the theme.

import { codeView } from "./code-view.js";
import { data } from "./data.js";
import { byId } from "./dom.js";
import { flowView } from "./flow-view.js";
import { runView } from "./run-view.js";

const { recording } = data;

/** A view is built when it is first shown. One that has nothing to show has no builder. */
const tabs = [
  { id: "code", build: codeView },
  { id: "flow", build: data.graphs.length > 0 ? flowView : null },
  { id: "run", build: recording && (() => runView(recording)) },
];
/** @type {Map<string, import("./data.js").View>} */
const views = new Map();
/** @type {import("./data.js").View | undefined} */
let current;

/** @param {(typeof tabs)[number]} tab */
function showTab({ id, build }) {
  if (!build) return;
  for (const other of tabs) {
    byId(other.id).hidden = other.id !== id;
    byId(`show-${other.id}`).setAttribute("aria-pressed", String(other.id === id));
  }
  current = views.get(id) ?? build();
  views.set(id, current);
  byId("keys").textContent = current.hints;
  current.show();
}

const toggleTheme = () => document.documentElement.classList.toggle("dark");
if (matchMedia("(prefers-color-scheme: dark)").matches) toggleTheme();
byId("theme").addEventListener("click", toggleTheme);
byId("title").textContent = document.title;

for (const tab of tabs) {
  byId(`show-${tab.id}`).hidden = !tab.build;
  byId(`show-${tab.id}`).addEventListener("click", () => showTab(tab));
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const tab = tabs[Number(event.key) - 1];
  if (tab) showTab(tab);
  else if (event.key === "t") toggleTheme();
  else if (!current?.press(event)) return;
  event.preventDefault();
});
addEventListener("resize", () => current?.show());

showTab(tabs[recording?.isFault ? 2 : 0]);

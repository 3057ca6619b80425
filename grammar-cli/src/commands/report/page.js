"use strict";
// The grammar's own text only ever goes into the page as text nodes.
const { terminals, sets, table } = JSON.parse(document.getElementById("data").textContent);
const search = document.getElementById("search");

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function stateLink(verb, state) {
  return element("span", `${verb} `, Object.assign(element("a", `state ${state}`), { href: `#state-${state}` }));
}

function describe(move) {
  if (move === "acc" || move === "err") return move === "acc" ? "accept" : "error";
  const number = Number(move.slice(1));
  return move[0] === "s" ? stateLink("shift to", number) : `reduce ${table.productions[number - 1]}`;
}

function actionsOf(state) {
  const [groups, gotos] = table.states[state];
  const row = (symbols, ...actions) => element("tr", element("td", symbols), element("td", ...actions));
  const rows = groups.flatMap(([set, moves]) => moves.length === 0
    ? sets[set].map((terminal) => row(terminals[terminal], stateLink("shift to", table.usual[terminal])))
    : row(names(set), ...moves.flatMap((move) => [", or ", describe(move)]).slice(1)));
  return element("table", ...rows, ...gotos.map(([rule, target]) => row(table.rules[rule], stateLink("go to", target))));
}

function names(set) {
  return sets[set].map((terminal) => terminals[terminal]).join(" ");
}

document.addEventListener("toggle", ({ target }) => {
  const { set, state } = target.dataset;
  if (target.childNodes.length === 1 && (set ?? state) !== undefined) {
    target.append(set === undefined ? actionsOf(state) : names(set));
  }
}, true);

let entries;
function filter() {
  const words = (entry) => [...entry.querySelectorAll("h3, text, th, td, pre")].map((part) => part.textContent);
  entries ??= [...document.querySelectorAll(".entry")].map((entry) => [entry, words(entry).join(" ").toLowerCase()]);
  const wanted = search.value.trim().toLowerCase();
  for (const [entry, text] of entries) entry.hidden = !text.includes(wanted);
  const sections = [...document.querySelectorAll("section")];
  for (const section of sections) section.hidden = wanted !== "" && !section.querySelector(".entry:not([hidden])");
  document.getElementById("nothing").hidden = sections.some((section) => !section.hidden);
}
search.addEventListener("input", filter);

// A link may lead to something that the search has hidden, or to a state that is closed.
function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  if (target?.closest("[hidden]")) {
    search.value = "";
    filter();
  }
  if (target?.dataset.state) target.open = true;
  target?.scrollIntoView();
}
addEventListener("hashchange", reveal);
reveal();

addEventListener("keydown", (event) => {
  if (event.key === "/" && document.activeElement !== search) {
    event.preventDefault();
    search.focus();
  }
});

document.getElementById("theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});

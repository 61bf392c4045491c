// Shows the parts of a form that belong to what is chosen. Without it, the #update button does.
"use strict";

const form = document.querySelector("form.steps");
document.getElementById("update").hidden = true;

function showChosen() {
  const values = new FormData(form);
  for (const part of form.querySelectorAll("[data-when]")) {
    part.hidden = values.getAll(part.dataset.when).at(-1) !== part.dataset.is;
  }
  for (const part of form.querySelectorAll("[data-unless]")) {
    part.hidden = values.getAll(part.dataset.unless).at(-1) === part.dataset.is;
  }
}

// Until a cell has been chosen, a new form offers one that suits the scenario.
const cell = form.elements.cell;
let offered = cell?.querySelector("[selected]")?.value;

// Until they have been changed, the checks are the usual ones of the scenario.
let kind = form.querySelector("[data-checks]:checked");

function offerChecks(chosen) {
  const usual = (radio) => Object.entries(JSON.parse(radio.dataset.checks));
  const input = (name) => document.getElementById(name) ?? form.elements[name];
  const text = (field) => (field.type === "checkbox" ? (field.checked ? "on" : "") : field.value);
  if (kind && usual(kind).every(([name, value]) => !input(name) || text(input(name)) === value)) {
    for (const [name, value] of usual(chosen)) {
      const field = input(name);
      if (field?.type === "checkbox") field.checked = Boolean(value);
      else if (field) field.value = value;
    }
  }
  kind = chosen;
}

form.querySelector("button[value=datasheet]")?.addEventListener("click", (event) => {
  event.preventDefault();
  cell.value = event.target.parentElement.dataset.is;
  cell.dispatchEvent(new Event("change", { bubbles: true }));
  document.getElementById(`cell.${cell.value}.datasheet.chemistry`).focus();
});

form.addEventListener("change", ({ target }) => {
  if (target.dataset.checks) offerChecks(target);
  if (target === cell) offered = null;
  if (target.dataset.cell && cell.value === offered) cell.value = offered = target.dataset.cell;
  showChosen();
  if (target.dataset.press) form.requestSubmit(document.getElementById(target.dataset.press));
});
// Going back restores the choices but not what they had unfolded.
addEventListener("pageshow", () => {
  kind = form.querySelector("[data-checks]:checked");
  showChosen();
});

// Lists the past cases that are like what the form holds, once typing pauses.
const similar = document.querySelector("[data-similar]");
let pause, asking;

async function showSimilar() {
  asking?.abort();
  asking = new AbortController();
  const values = [...new FormData(form)].filter(([, value]) => typeof value === "string");
  try {
    const request = { method: "POST", body: new URLSearchParams(values), signal: asking.signal };
    const answer = await fetch(similar.dataset.similar, request);
    similar.innerHTML = answer.ok ? (await answer.text()).trim() : "";
  } catch (error) {
    if (error.name !== "AbortError") similar.innerHTML = "";
  }
  similar.classList.remove("stale");
}

if (similar) {
  addEventListener("pageshow", showSimilar);
  form.addEventListener("input", () => {
    asking?.abort();
    similar.classList.add("stale");
    clearTimeout(pause);
    pause = setTimeout(showSimilar, 400);
  });
}

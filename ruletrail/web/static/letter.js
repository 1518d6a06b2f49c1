// The letter's form: the Part 40 clock follows the dates, and nothing is downloaded but what was saved.

const form = document.querySelector("form.letter");
let edited = false;
let asked = "";

async function showClock() {
  const facts = ["date", "effective", "route"].map((name) => [name, form.elements[name].value]);
  const address = (asked = `/draft/clock?${new URLSearchParams(facts)}`);
  const page = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  if (address === asked) document.querySelector("#clock").replaceChildren(...page.querySelector("#clock").childNodes);
}

function showRoute() {
  for (const field of form.querySelectorAll("[data-routes]")) {
    field.hidden = !field.dataset.routes.split(" ").includes(form.elements.route.value);
  }
}

form.addEventListener("input", (event) => {
  edited = true;
  document.querySelector("#unsaved").hidden = false;
  for (const button of document.querySelectorAll("[data-needs-saving] button")) button.disabled = true;
  if (["date", "effective", "route"].includes(event.target.name)) showClock().catch(() => {});
  showRoute();
});
form.addEventListener("submit", () => { edited = false; });
addEventListener("beforeunload", (event) => { if (edited) event.preventDefault(); });
showRoute();

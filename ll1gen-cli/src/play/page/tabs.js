// The tabs. An element with `data-tabs` shows under those that it lists.

const tabButtons = [...part("tabs").children];

// An unknown name means the first tab.
function showTab(name) {
  const chosen = tabButtons.find((button) => button.value === name) ?? tabButtons[0];
  for (const button of tabButtons) button.ariaSelected = button === chosen;
  for (const view of document.querySelectorAll("[data-tabs]")) {
    view.hidden = !view.dataset.tabs.split(" ").includes(chosen.value);
  }
  part("views").dataset.tab = chosen.value;
  part("views").scrollTop = 0;
  // While it was hidden, the player had no size to draw in.
  go(current);
  part("tabs").dispatchEvent(new Event("change"));
}

for (const button of tabButtons) button.addEventListener("click", () => showTab(button.value));

// The report's links lead to fragments, but here the fragment holds the state.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a");
  if (!link) return;
  event.preventDefault();
  const target = part((link.getAttribute("href") ?? link.getAttribute("xlink:href")).slice(1));
  if (!target) return;
  showTab(target.closest("[data-tabs]").dataset.tabs.split(" ")[0]);
  document.querySelector(".target")?.classList.remove("target");
  target.classList.add("target");
  target.scrollIntoView({ block: "nearest" });
});

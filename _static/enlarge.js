// A figure is a button that opens it over the page, at a size at which a phone can read it.
addEventListener("DOMContentLoaded", () => {
  const dialog = document.createElement("dialog");
  dialog.className = "enlarged";
  dialog.ariaLabel = "Enlarged figure";
  // The pane takes the focus, so that the arrow keys pan. Escape closes any dialog.
  dialog.innerHTML = '<header><span></span><button>Close</button></header><div tabindex="0" autofocus></div>';
  const [cue, pane] = dialog.querySelectorAll("span, div");
  dialog.addEventListener("click", () => dialog.close());
  dialog.addEventListener("keydown", event => event.stopPropagation());  // or arrows turn the page
  document.body.append(dialog);

  // A phone shows no scrollbar, and often just one whole panel.
  function showCue() {
    const left = pane.scrollLeft > 8;
    const right = pane.scrollWidth - pane.clientWidth - pane.scrollLeft > 8;
    cue.textContent = left || right ? `${left ? "← " : ""}Swipe or scroll for more${right ? " →" : ""}` : "";
  }
  pane.addEventListener("scroll", showCue);
  addEventListener("resize", showCue);

  for (const image of document.querySelectorAll(".book-figure img")) {
    const button = document.createElement("button");
    button.className = "enlarge";
    button.title = "Enlarge the figure";
    image.replaceWith(button);
    button.append(image);
    button.addEventListener("click", () => {
      pane.replaceChildren(image.cloneNode());
      dialog.showModal();
      pane.scrollTo(0, 0);
      showCue();
    });
  }
});

// A link from the ledger may point into a folded section: open it, then go there.
async function revealTarget() {
  const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
  if (!target) return;
  for (let node = target; node; node = node.parentElement) {
    if (node.tagName === "DETAILS") node.open = true;
  }
  // Typesetting moves the target down the page.
  await window.MathJax?.startup?.promise;
  target.scrollIntoView({ behavior: "instant" });
}

window.addEventListener("load", revealTarget);
window.addEventListener("hashchange", revealTarget);

// Drawing a value.
import type { Picture, TreeNode } from "./content";
import { element } from "./dom";

export function drawValue({ pieces, omitted, tree }: Picture): HTMLElement {
  const text = element(
    "code",
    "text",
    ...pieces.map(({ text, differs }) => (differs ? element("mark", "", text) : text)),
    omitted > 0 && element("em", "", ` … and ${omitted.toLocaleString("en")} more characters`),
  );
  return element("div", "value", tree && element("div", "tree", element("ul", "", drawNode(tree))), text);
}

function drawNode({ label, differs, children }: TreeNode): HTMLElement {
  return element(
    "li",
    "",
    element(differs ? "mark" : "span", "node", label),
    children.length > 0 && element("ul", "", ...children.map(drawNode)),
  );
}

/** Trees branch sideways if all in the section have room, and are else outlines, which grow downwards. */
export function fitTrees(section: HTMLElement): void {
  const trees = [...section.querySelectorAll(".tree")];
  for (const tree of trees) tree.className = "tree branching";
  if (trees.every((tree) => tree.scrollWidth <= tree.clientWidth)) return;
  for (const tree of trees) tree.className = "tree outline";
}

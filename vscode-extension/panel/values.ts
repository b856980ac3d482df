// Drawing a value.
import type { Picture, TreeNode } from "./content";
import { element } from "./dom";

/** In characters. A tree that would be wider is drawn as an outline, which grows downwards. */
const WIDEST_TREE = 36;

export function drawValue({ pieces, omitted, tree }: Picture): HTMLElement {
  const text = element(
    "code",
    "text",
    ...pieces.map(({ text, differs }) => (differs ? element("mark", "", text) : text)),
    omitted > 0 && element("em", "", ` … and ${omitted.toLocaleString("en")} more characters`),
  );
  return element("div", "value", tree && drawTree(tree), text);
}

function drawTree(root: TreeNode): HTMLElement {
  const shape = width(root) > WIDEST_TREE ? "outline" : "branching";
  return element("div", `tree ${shape}`, element("ul", "", drawNode(root)));
}

function drawNode({ label, differs, children }: TreeNode): HTMLElement {
  return element(
    "li",
    "",
    element(differs ? "mark" : "span", "node", label),
    children.length > 0 && element("ul", "", ...children.map(drawNode)),
  );
}

function width({ label, children }: TreeNode): number {
  return Math.max(
    label.length + 2,
    children.reduce((sum, child) => sum + width(child), 0),
  );
}

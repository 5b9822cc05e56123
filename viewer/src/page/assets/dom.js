// Making elements. Strings always become text, never markup.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function html(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
  element.append(...children);
  return element;
}

/** The width of a character in a drawing, whose text is 14 units high. */
export const CHARACTER = 8.45;

/**
 * A drawing that grows with the page's text.
 * @param {number} width
 * @param {number} height
 * @param {Element[]} parts
 */
export function drawing(width, height, parts) {
  const viewBox = `0 0 ${width} ${height}`;
  return svg("svg", { viewBox, width: `${width / 15}em`, height: `${height / 15}em` }, svg("g", { "font-size": 14 }, ...parts));
}

/**
 * An arrowhead with its tip at a point, facing along a unit vector.
 * @param {number[]} tip
 * @param {number[]} direction
 * @param {string} className
 */
export function arrowhead([x, y], [dx, dy], className) {
  const corner = (/** @type {number} */ side) => `${x - 9 * dx + side * dy} ${y - 9 * dy + side * dx}`;
  return svg("path", { class: `head ${className}`, d: `M${x} ${y}L${corner(4.5)}L${corner(-4.5)}Z` });
}

/** @param {string} text */
export function note(text) {
  return html("p", "note", text);
}

/**
 * Scrolls a panel, and nothing outside it, if that is needed to show an element.
 * @param {Element} panel
 * @param {Element} first
 * @param {Element} last
 */
export function reveal(panel, first, last = first) {
  const view = panel.getBoundingClientRect();
  const { top } = first.getBoundingClientRect();
  const { bottom } = last.getBoundingClientRect();
  if (top < view.top || bottom > view.bottom) {
    panel.scrollTop += top - view.top - Math.max(0, (view.height - (bottom - top)) / 3);
  }
}

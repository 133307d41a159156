// @ts-check
/* global document, Element */
// Builds and updates elements. Every string becomes a text node, so no customer's name is markup.

/** @param {string} id */
export function byId(id) {
	const found = document.getElementById(id);
	if (!found) throw new Error(`The page has no element "${id}".`);
	return found;
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 */
export function element(tag, attributes, ...children) {
	const made = document.createElement(tag);
	for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
	made.append(...children);
	return made;
}

/**
 * Changes `shown` until it equals `wanted`. Replacing it instead would take the keyboard's focus
 * away, and a screen reader's place.
 * @param {ChildNode} shown
 * @param {ChildNode} wanted
 */
function patch(shown, wanted) {
	if (shown.isEqualNode(wanted)) return;
	if (
		!(shown instanceof Element && wanted instanceof Element) ||
		shown.tagName !== wanted.tagName
	) {
		return shown.replaceWith(wanted);
	}
	for (const { name } of [...shown.attributes]) {
		if (!wanted.hasAttribute(name)) shown.removeAttribute(name);
	}
	for (const { name, value } of wanted.attributes) shown.setAttribute(name, value);
	show(shown, [...wanted.childNodes]);
}

/** @param {Node} node */
const keyOf = (node) => (node instanceof Element ? node.getAttribute('data-key') : null);

/**
 * Makes `children` the content of `parent`. A child whose `data-key` is new is inserted, so the
 * others keep their elements.
 * @param {Element} parent
 * @param {ChildNode[]} children
 */
export function show(parent, children) {
	const keys = children.map(keyOf);
	for (const shown of [...parent.childNodes]) if (!keys.includes(keyOf(shown))) shown.remove();
	for (const [index, wanted] of children.entries()) {
		const shown = parent.childNodes[index] ?? null;
		if (shown && keyOf(shown) === keyOf(wanted)) patch(shown, wanted);
		else parent.insertBefore(wanted, shown);
	}
	while (parent.childNodes.length > children.length) parent.lastChild?.remove();
}

/**
 * @param {string} id
 * @param {string} text
 */
export const showText = (id, text) => show(byId(id), [document.createTextNode(text)]);

/**
 * A button that sends a command to the demo's server.
 * @param {string} label
 * @param {string} command
 * @param {object} input
 * @param {Record<string, string>} [attributes]
 */
export const commandButton = (label, command, input, attributes) =>
	element(
		'button',
		{ type: 'button', 'data-command': command, 'data-input': JSON.stringify(input), ...attributes },
		label,
	);

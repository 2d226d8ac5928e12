'use strict';
// Building elements. Strings become text nodes, so no name in a design can be taken for markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node|string)} children
 */
function element(tag, attributes = {}, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.append(...children);
    return made;
}

/** @param {string} classes @param {...(Node|string)} children */
function div(classes, ...children) { return element('div', {class: classes}, ...children); }

/** @param {string} label @param {() => unknown} action @param {Record<string, string>} attributes */
function button(label, action, attributes = {}) {
    const made = element('button', attributes, label);
    made.addEventListener('click', event => {
        // After a click with the pointer, Enter belongs to the tool again.
        if (event.detail > 0) made.blur();
        action();
    });
    return made;
}

/** @param {string} label @param {Node|string} value */
function field(label, value) { return element('label', {class: 'field'}, element('span', {}, label), value); }

/** @param {string} id @param {string[]} options */
function choice(id, options) {
    return element('select', {id}, ...options.map(option => element('option', {}, option)));
}

/** @param {string} tag @param {Record<string, string|number>} attributes @param {...(Node|string)} children */
function svgElement(tag, attributes, ...children) {
    const made = document.createElementNS('http://www.w3.org/2000/svg', tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
    made.append(...children);
    return made;
}

/** @param {HTMLCanvasElement} canvas */
function penOf(canvas) { return /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d')); }

/** @param {number} width @param {number} height */
function blankCanvas(width, height) { return element('canvas', {width: String(width), height: String(height)}); }

/** @param {number} value */
function figure(value) { return value.toLocaleString('en-US', {maximumFractionDigits: 2}); }

/** @param {number} count @param {string} noun */
function plural(count, noun) { return count === 1 ? noun : `${noun}s`; }

/** @param {string} id @param {boolean} checked */
function checkbox(id, checked) { return Object.assign(element('input', {id, type: 'checkbox'}), {checked}); }

'use strict';

/** Switches for layers and a module's pairs, and the choice of the active layer. */
class LayerPanel {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.root = element('section', {id: 'layers'});
        this.shown = '';
    }

    /** @param {number[]} layers @param {string} name */
    toggle(layers, name) {
        const {hidden} = this.app;
        const box = element('input', {type: 'checkbox', 'aria-label': `Show ${name}`});
        box.checked = layers.some(layer => !hidden.has(layer));
        box.indeterminate = box.checked && layers.some(layer => hidden.has(layer));
        box.addEventListener('change', () => {
            for (const layer of layers) hidden[box.checked ? 'delete' : 'add'](layer);
            this.app.viewChanged();
        });
        return box;
    }

    /** @param {(layer: number) => boolean} wanted */
    showOnly(wanted) {
        this.app.hidden = new Set([...this.app.state.layers.keys()].filter(layer => !wanted(layer)));
        this.app.viewChanged();
    }

    refresh() {
        const {app} = this;
        const {state} = app;
        const shown = JSON.stringify([state.layers, [...app.hidden], app.layer]);
        if (shown === this.shown) return;
        this.shown = shown;
        const rows = state.layers.flatMap((name, layer) => {
            const swatch = div('swatch');
            swatch.style.background = layerColour(state, layer);
            const row =
                div(`row layer ${layer === app.layer ? 'current' : ''}`, this.toggle([layer], name), swatch,
                    button(name, () => app.activate(layer), {title: 'Make it the active layer'}));
            if (state.kind === 'board' || layer % 2 === 1) return [row];
            const pair = `Pair ${layer / 2 + 1}`;
            return [element('label', {class: 'row pair'}, this.toggle([layer, layer + 1], pair), pair), row];
        });
        const all = button('All', () => this.showOnly(() => true));
        const one = button('Active', () => this.showOnly(layer => layer === app.layer));
        this.root.replaceChildren(div('row', element('h2', {}, 'Layers'), all, one), ...rows);
    }
}

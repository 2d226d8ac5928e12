'use strict';

const MOST_NETS_NAMED = 12;

/**
 * The chosen wires, nets and parts, and what can be done to them. Commands take whole nets only if no wire is chosen.
 */
class Chosen {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        /** @type {Set<number>} */
        this.nets = new Set();
        /** @type {Map<Key, Shape>} */
        this.wires = new Map();
        /** @type {Map<number, string>} */
        this.parts = new Map();
        /**
         * The pad that was searched for.
         * @type {Place|null}
         */
        this.mark = null;
        this.root = element('section', {id: 'selection'});
        this.update = app.errand(() => this.describe());
    }

    get empty() { return this.nets.size + this.wires.size + this.parts.size === 0; }

    get wiring() { return this.wires.size > 0 ? {keys: [...this.wires.keys()]} : {nets: [...this.nets]}; }

    get hasWiring() { return this.wires.size + this.nets.size > 0; }

    /** @param {Shape} shape */
    holds(shape) {
        return isWiring(shape) ? this.wires.has(shape[4]) : shape[0] === KIND.part && this.parts.has(shape[4]);
    }

    clear() {
        this.nets.clear();
        this.wires.clear();
        this.parts.clear();
        this.mark = null;
        this.changed();
    }

    changed() {
        this.update.after(0);
        this.app.picture.update.after(0);
        this.app.toolBar.refresh();
    }

    /** @param {number} net */
    addNet(net) {
        if (net >= 0) this.nets.add(net);
        this.changed();
    }

    /** @param {number} part @param {string} name */
    addPart(part, name) {
        this.parts.set(part, name);
        this.changed();
    }

    /** @param {Shape} shape */
    add(shape) {
        if (isWiring(shape)) this.wires.set(shape[4], shape);
        if (shape[0] === KIND.part) this.parts.set(shape[4], shape[7]);
        this.addNet(shape[3]);
    }

    widenToNets() {
        this.wires.clear();
        this.changed();
    }

    async remove() {
        await this.app.change('edit', {op: 'delete', ...this.wiring});
        this.clear();
    }

    /** @param {boolean} locked */
    lock(locked) {
        return this.app.change('edit', {op: 'lock', locked, ...this.wiring, parts: [...this.parts.keys()]});
    }

    async reroute() {
        await this.app.runPanel.launch({effort: this.app.runPanel.effort, task: 'reroute', ...this.wiring});
        this.widenToNets();
    }

    /** @param {number} turns */
    async turn(turns) {
        for (const part of [...this.parts.keys()]) await this.app.change('edit', {op: 'move', part, by: [0, 0], turns});
    }

    async describe() {
        const {app} = this;
        const rows = [...this.parts.values()].map(name => div('name', `Part ${name}`));
        const details = [];
        for (const number of [...this.nets].slice(0, MOST_NETS_NAMED)) {
            const net = await app.source.call('net', {net: number});
            rows.push(div('name', net.name, net.locked ? element('span', {class: 'quiet'}, ' locked') : ''));
            if (this.nets.size === 1) details.push(...netFields(net, app.state));
        }
        if (this.nets.size > MOST_NETS_NAMED) rows.push(div('quiet', `and ${this.nets.size - MOST_NETS_NAMED} more`));
        if (this.wires.size > 0) {
            details.push(
                div('row spread', `${this.wires.size} of its wires and vias`,
                    button('Whole net', () => this.widenToNets())));
        }
        if (this.empty) rows.push(div('quiet', 'Click a wire, a pad or a part.'));
        this.root.replaceChildren(element('h2', {}, 'Selection'), ...rows, ...details);
    }
}

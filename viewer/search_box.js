'use strict';

/** Finds nets, parts and pads by name, and nets by the words of a selection. */
class SearchBox {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        this.input = element('input', {id: 'search', placeholder: 'Find a net, part or pad   /', autocomplete: 'off'});
        this.list = element('div', {id: 'found', hidden: ''});
        this.root = div('search', this.input, this.list);
        /** @type {Found[]} */
        this.found = [];
        this.current = 0;
        this.update = app.errand(async () => {
            const text = this.input.value.trim();
            this.found = text ? await app.source.call('search', {text}) : [];
            this.mark(0);
        });
        this.input.addEventListener('input', () => this.update.now());
        this.input.addEventListener('focus', () => this.input.select());
        this.input.addEventListener('blur', () => this.list.hidden = true);
        this.list.addEventListener('mousedown', event => event.preventDefault());
        this.input.addEventListener('keydown', async event => {
            if (event.key === 'ArrowDown') this.mark(Math.min(this.current + 1, this.found.length - 1));
            if (event.key === 'ArrowUp') this.mark(Math.max(this.current - 1, 0));
            if (event.key !== 'Enter') return;
            await this.update.running;
            if (this.found[this.current]) this.go(this.found[this.current], event.shiftKey);
        });
    }

    /** @param {number} current */
    mark(current) {
        this.current = current;
        const rows = this.found.map((found, i) => {
            const row = div(`item ${i === current ? 'current' : ''}`, field(found.name, found.kind));
            row.addEventListener('click', event => this.go(found, event.shiftKey));
            return row;
        });
        this.list.replaceChildren(...rows.length > 0 ? rows : [div('item quiet', 'Nothing has that name.')]);
        this.list.hidden = !this.input.value || document.activeElement !== this.input;
        if (rows[current]) rows[current].scrollIntoView({block: 'nearest'});
    }

    /** @param {Found} found @param {boolean} adding */
    go(found, adding) {
        const {selection, stage} = this.app;
        if (!adding) selection.clear();
        if (found.kind === 'part')
            selection.addPart(found.id, found.name);
        else
            for (const net of found.nets || [found.id]) selection.addNet(net);
        if (found.kind === 'pad') selection.mark = centreOf(found.box);
        stage.show(found.box);
        this.input.blur();
    }
}

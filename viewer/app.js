'use strict';

/** Holds the page's parts together, and keeps them in step with the engine. */
class App {
    /** @param {Source} source @param {State} state */
    constructor(source, state) {
        this.source = source;
        this.state = state;
        this.readOnly = source.report !== null;
        this.camera = new Camera(state.yUp);
        this.layer = 0;
        /** @type {Set<number>} */
        this.hidden = new Set();
        /** @type {Place|null} */
        this.faultAt = null;
        /** @type {Errand[]} */
        this.errands = [];
        this.turns = Promise.resolve();
        this.waiting = 0;
        this.pollTimer = 0;
        this.messageTimer = 0;
        this.poll = this.errand(() => this.fetchState());

        this.message = element('div', {id: 'message', role: 'status'});
        this.figures = element('div', {id: 'figures'});
        this.hint = div('hint');
        this.banner = element('div', {id: 'banner', role: 'alert', hidden: ''});

        this.stage = new Stage(this);
        this.picture = new Picture(this);
        this.congestion = new Congestion(this);
        this.card = new HoverCard(this);
        this.selection = new Chosen(this);
        this.memory = new ViewMemory(this);
        this.shoves = checkbox('shove', true);
        this.wireTool = new WireTool(this);
        /** @type {Record<'select'|'wire'|'pair'|'via'|'move'|'swap'|'region', Tool>} */
        this.tools = {
            select: selectTool(this),
            wire: this.wireTool,
            pair: this.wireTool,
            via: viaTool(this),
            move: new MoveTool(this),
            swap: new SwapTool(this),
            region: new RegionTool(this),
        };
        /** @type {keyof App['tools']} */
        this.toolName = 'select';
        this.search = new SearchBox(this);
        this.layerPanel = new LayerPanel(this);
        this.findings = new Findings(this);
        this.matches = new MatchPanel(this);
        this.runPanel = new RunPanel(this);
        this.sidePanel = new SidePanel(this);
        this.toolBar = new ToolBar(this);
    }

    mount() {
        const width = this.state.kind === 'board' ? field(`Width, ${this.state.unit}`, this.wireTool.width) : '';
        const drawing = element('section', {}, width, field('Push wires aside', this.shoves));
        drawing.hidden = this.readOnly;
        document.body.append(
            this.toolBar.root,
            element('aside', {class: 'left'}, this.search.root, this.layerPanel.root, drawing, this.selection.root),
            element('main', {}, this.stage.canvas, this.congestion.legend, this.card.root, this.message, this.banner),
            this.sidePanel.root, element('footer', {}, this.figures, this.hint, this.stage.position),
            this.toolBar.help);
        this.stage.resize();
        new ResizeObserver(() => this.stage.resize()).observe(this.stage.canvas);
        this.memory.restore();
        this.use('select');
        this.shapesChanged();
        this.showState();
        if (!this.readOnly) this.poll.now();
    }

    get tool() { return this.tools[this.toolName]; }

    /** Whether the page has nothing left to ask or paint. */
    get settled() {
        return this.waiting === 0 && !this.state.checking && !this.stage.frame &&
            this.errands.every(errand => errand.idle);
    }

    /** @param {() => Promise<void>} work */
    errand(work) {
        const errand = new Errand(work, error => this.fail(error));
        this.errands.push(errand);
        return errand;
    }

    /**
     * The user's actions take effect in their order, however long the engine takes.
     * @param {() => unknown} action
     */
    inTurn(action) {
        ++this.waiting;
        this.turns = this.turns
                         .then(async () => {
                             this.say('');
                             await action();
                         })
                         .catch(error => this.fail(error))
                         .then(() => {
                             --this.waiting;
                             this.stage.redraw();
                         });
    }

    /** @param {string} text */
    say(text) {
        clearTimeout(this.messageTimer);
        this.messageTimer = setTimeout(() => this.message.textContent = '', 8000);
        this.message.textContent = text;
        this.message.className = '';
        this.faultAt = null;
        this.stage.redraw();
    }

    /** @param {unknown} error */
    fail(error) {
        if (error instanceof ServerGone) {
            this.banner.textContent = this.state.unsaved && !this.state.keeping ?
                'The server has gone, and could not keep your edits in the usual place. See what it printed last.' :
                'The server has gone. Your edits are kept: run the same command again and open the address that it prints.';
            this.banner.hidden = false;
            return;
        }
        if (!(error instanceof Refusal)) console.error(error);
        this.say(error instanceof Error ? error.message : String(error));
        clearTimeout(this.messageTimer);
        this.message.className = 'refusal';
        this.faultAt = error instanceof Refusal ? error.at : null;
    }

    /** @param {SceneRequest} request */
    async shapes(request) {
        const scene = await this.source.call('scene', {...request, exact: true});
        return scene instanceof ArrayBuffer ? [] : scene.shapes;
    }

    /**
     * @template {'edit'|'undo'|'redo'|'discard'|'save'|'run'|'resume'|'stop'} Name
     * @param {Name} name @param {Api[Name][0]} request
     */
    async change(name, request) {
        /** @type {{message?: string}} */
        const answer = await this.source.call(name, request);
        this.say(answer.message || '');
        await this.poll.now();
    }

    /** @param {'undo'|'redo'} direction */
    async revert(direction) {
        const what = this.state[direction];
        this.wireTool.cancel();
        await this.change(direction, {});
        this.selection.clear();
        this.say(`${direction === 'undo' ? 'Undone' : 'Redone'}: ${what}`);
    }

    async discard() {
        this.use('select');
        await this.change('discard', {});
        this.selection.clear();
        this.say('The unsaved edits are discarded. Undo brings them back.');
    }

    async fetchState() {
        const before = this.state;
        try {
            this.state = await this.source.call('state', {});
        } finally {
            clearTimeout(this.pollTimer);
            this.pollTimer = setTimeout(
                () => this.poll.now(),
                this.state.checking       ? 60 :
                    this.state.run.active ? 250 :
                                            1500);
        }
        this.banner.hidden = true;
        if (this.state.revision !== before.revision || this.state.run.active !== before.run.active)
            this.shapesChanged();
        const {afterword, run} = this.state;
        if (afterword.number !== before.afterword.number && afterword.text)
            afterword.refuses ? this.fail(new Refusal(afterword.text, afterword.at)) : this.say(afterword.text);
        if (!run.active && (before.run.active || run.message !== before.run.message)) this.say(run.message);
        if (JSON.stringify(this.state) !== JSON.stringify(before)) this.showState();
    }

    shapesChanged() {
        this.layer = Math.min(this.layer, this.state.layers.length - 1);
        (this.congestion.shown ? this.congestion : this.picture).update.now();
        this.findings.update.now();
        this.matches.update.now();
        this.selection.update.now();
    }

    showState() {
        const {figures: {connections, open, violations, length, vias, pairs}, unit} = this.state;
        const entry = (/** @type {number} */ value, /** @type {string} */ label, mood = '') =>
            element('span', {class: mood}, element('b', {}, figure(value)), ` ${label}`);
        this.figures.replaceChildren(
            this.state.run.active   ? 'Before this run:' :
                this.state.checking ? 'Checking…' :
                                      '',
            entry(open, `open of ${figure(connections)}`, open > 0 ? 'bad' : 'good'),
            entry(violations, plural(violations, 'violation'), violations > 0 ? 'bad' : 'good'), entry(length, unit),
            entry(vias, plural(vias, 'via')), pairs > 0 ? entry(pairs, plural(pairs, 'pair')) : '');
        for (const part of [this.toolBar, this.layerPanel, this.runPanel, this.sidePanel]) part.refresh();
    }

    viewChanged() {
        this.layerPanel.refresh();
        this.toolBar.refresh();
        this.picture.update.after(0);
        this.memory.note();
    }

    /** @param {number} layer */
    activate(layer) {
        this.layer = layer;
        this.hidden.delete(layer);
        this.wireTool.hover(this.wireTool.pointer);
        if (this.congestion.shown) this.congestion.update.now();
        this.viewChanged();
    }

    /** @param {number} step */
    stepLayer(step) { this.activate((this.layer + step + this.state.layers.length) % this.state.layers.length); }

    /** @param {keyof App['tools']} name */
    use(name) {
        if (this.tool.cancel) this.tool.cancel();
        this.toolName = name;
        this.hint.textContent = this.tool.hint;
        this.stage.canvas.dataset.tool = name;
        this.toolBar.refresh();
        this.stage.redraw();
    }

    escape() {
        if (this.tool.cancel && this.tool.cancel()) return;
        if (this.tool === this.tools.select) this.selection.clear();
        this.use('select');
    }
}

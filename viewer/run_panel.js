'use strict';

/**
 * Open connections and contested points per round, each to its own scale.
 * @param {Round[]} rounds
 */
function plotOf(rounds) {
    const [width, height, top, bottom] = [280, 130, 24, 112];
    const plot = svgElement('svg', {id: 'plot', viewBox: `0 0 ${width} ${height}`, 'font-size': 11, fill: INK.edge});
    for (const y of [top, (top + bottom) / 2, bottom]) {
        plot.append(svgElement('path', {d: `M0 ${y}H${width}`, stroke: '#2a313b'}));
    }
    plot.append(svgElement(
        'text', {x: width, y: height - 3, 'text-anchor': 'end'}, `${rounds.length} ${plural(rounds.length, 'round')}`));
    if (rounds.length === 0) return plot;
    for (const name of /** @type {const} */ (['open', 'contested'])) {
        const values = rounds.map(round => round[name]);
        const peak = Math.max(...values);
        const [colour, x, anchor] = name === 'open' ? [INK.accent, 0, 'start'] : ['#e69f00', width, 'end'];
        const points = values.map(
            (value, i) => [width * i / (values.length - 1 || 1), bottom - (bottom - top) * value / (peak || 1)]);
        const label = `${name} ${figure(values[values.length - 1])} / ${figure(peak)}`;
        plot.append(
            svgElement('polyline', {points: points.join(' '), fill: 'none', stroke: colour, 'stroke-width': 1.5}),
            svgElement('text', {x, y: 13, fill: colour, 'text-anchor': anchor}, label));
    }
    return plot;
}

/** Starts, stops and shows the router's runs. */
class RunPanel {
    /** @param {App} app */
    constructor(app) {
        this.app = app;
        /** @type {Box|null} */
        this.region = null;
        this.scope = choice('scope', ['everything', 'selected nets', 'region', 'these words']);
        this.words = element('input', {id: 'words', placeholder: 'DQ* class USB part U1 layer F.Cu', hidden: ''});
        this.efforts = choice('effort', ['fast', 'normal', 'best']);
        this.efforts.value = 'normal';
        this.stages = choice('stage', ['all', ...app.state.stages]);
        this.task = choice(
            'task', ['route', 'reroute', 'repair', 'tidy', ...app.state.kind === 'board' ? ['fan-out', 'tune'] : []]);
        this.start = button('Start', () => app.inTurn(() => this.launch(this.request())), {id: 'start', class: 'main'});
        this.stop = button('Stop', () => app.inTurn(() => app.change('stop', {})), {id: 'stop'});
        this.resume = button('Resume', () => app.inTurn(() => app.change('resume', {})), {id: 'resume'});
        this.progress = element('div', {id: 'progress'});
        // The plot comes first, so that Stop does not move from under the pointer when it appears.
        this.root = element(
            'section', {id: 'run'}, element('h2', {}, 'Router'), this.progress, field('Task', this.task),
            field('Work on', this.scope), this.words, field('Effort', this.efforts), field('Stage', this.stages),
            div('row even', this.start, this.stop, this.resume));
        this.scope.addEventListener('change', () => {
            this.words.hidden = this.scope.value !== 'these words';
            app.use(this.scope.value === 'region' ? 'region' : 'select');
        });
    }

    get effort() { return /** @type {RunRequest['effort']} */ (this.efforts.value); }

    /** @param {Box} region */
    setRegion(region) {
        this.region = region;
        this.scope.value = 'region';
        this.words.hidden = true;
        this.app.stage.redraw();
    }

    request() {
        /** @type {RunRequest} */
        const request = {effort: this.effort, task: this.task.value};
        if (this.stages.selectedIndex > 0) request.stages = [this.stages.value];
        if (this.scope.value === 'selected nets') {
            request.nets = [...this.app.selection.nets];
            if (request.nets.length === 0) throw new Refusal('Select a net first.');
        } else if (this.scope.value === 'region') {
            if (!this.region) throw new Refusal('Drag a region first: press G.');
            request.region = this.region;
        } else if (this.scope.value === 'these words') {
            request.words = this.words.value.trim();
            if (!request.words) throw new Refusal('Type what to work on first.');
        }
        return request;
    }

    /** @param {RunRequest} request */
    launch(request) { return this.app.change('run', request); }

    refresh() {
        const {run} = this.app.state;
        this.start.disabled = run.active;
        this.stop.disabled = !run.active;
        this.resume.disabled = run.active || !run.stopped;
        this.progress.replaceChildren(
            run.rounds.length > 0 ? plotOf(run.rounds) : '',
            div('quiet', run.active ? `Running… ${run.message}` : run.message && `Last run: ${run.message}`));
    }

    /** @param {Pen} pen @param {Camera} camera */
    paint(pen, camera) {
        if (!this.region || this.scope.value !== 'region') return;
        pen.strokeStyle = INK.accent;
        pen.lineWidth = 1.5;
        pen.setLineDash([6, 4]);
        pen.strokeRect(...camera.rectangle(this.region));
        pen.setLineDash([]);
    }
}

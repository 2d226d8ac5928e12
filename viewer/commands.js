'use strict';

/**
 * Everything that has a key or a button in the tool bar.
 * @param {App} app @returns {Command[]}
 */
function commandsOf(app) {
    const {selection, stage} = app;
    const resting = () => !app.state.run.active;
    const wiring = () => resting() && selection.hasWiring;
    const anything = () => resting() && !selection.empty;
    const part = () => resting() && selection.parts.size > 0;
    /**
     * @type {(id: string, label: string, key: string, help: string, act: () => unknown, more?: Partial<Command>) =>
     *     Command}
     */
    const command = (id, label, key, help, act, more = {}) => ({id, label, key, help, act, ...more});
    /** @type {(id: keyof App['tools'], label: string, key: string, help: string) => Command} */
    const tool = (id, label, key, help) =>
        command(id, label, key, help, () => app.use(id), {group: 0, edits: true, pressed: () => app.toolName === id});
    /** @type {(group: number|undefined, enabled: () => boolean) => Partial<Command>} */
    const editing = (group, enabled) => ({group, enabled, edits: true});
    const canUndo = editing(2, () => resting() && app.state.undo !== '');
    const canRedo = editing(2, () => resting() && app.state.redo !== '');
    const heat = {group: 3, pressed: () => app.congestion.shown};
    return [
        tool('select', 'Select', 'S', 'Select'),
        tool('wire', 'Wire', 'W', 'Draw a wire'),
        ...app.state.kind === 'board' ? [tool('pair', 'Pair', 'D', 'Draw a differential pair')] : [],
        tool('via', 'Via', 'V', 'Add a via'),
        tool('move', 'Move', 'M', 'Drag a part, track or via'),
        tool('swap', 'Swap', 'X', 'Swap pins or gates'),
        tool('region', 'Region', 'G', 'Mark a region for the router'),
        command(
            'delete', 'Delete', 'Delete', 'Delete the selected wires', () => selection.remove(), editing(1, wiring)),
        command('lock', 'Lock', 'L', 'Lock the selection', () => selection.lock(true), editing(1, anything)),
        command('unlock', 'Unlock', 'Shift+L', 'Unlock it', () => selection.lock(false), editing(1, anything)),
        command(
            'reroute', 'Reroute', 'E', 'Route the selection again, if that is better', () => selection.reroute(),
            editing(1, wiring)),
        command('turn', 'Turn', 'R', 'Turn the selected part', () => selection.turn(1), editing(1, part)),
        command('back', '', 'Shift+R', 'Turn it the other way', () => selection.turn(3), editing(undefined, part)),
        command('half', '', 'H', 'Turn it by half', () => selection.turn(2), editing(undefined, part)),
        command('undo', 'Undo', 'Ctrl+Z', 'Undo', () => app.revert('undo'), canUndo),
        command('redo', 'Redo', 'Ctrl+Shift+Z', 'Redo', () => app.revert('redo'), canRedo),
        command('save', 'Save', 'Ctrl+S', 'Save', () => app.change('save', {}), editing(2, () => true)),
        command(
            'discard', 'Discard', 'Ctrl+Shift+D', 'Discard all unsaved edits', () => app.discard(),
            editing(2, () => resting() && app.state.unsaved)),
        command('fit', 'Fit', 'F', 'Show everything', () => stage.fit(), {group: 3}),
        command('heat', 'Congestion', 'C', 'Congestion map and cut profiles', () => app.congestion.toggle(), heat),
        command('print', 'SVG', 'Ctrl+P', 'Print the view to SVG', () => printView(app), {group: 3}),
        command('help', '?', '?', 'Show the keys', () => app.toolBar.help.showModal(), {group: 3}),
        command('find', '', '/', 'Find a net, part or pad', () => app.search.input.focus()),
        command('next', '', 'N', 'Next in the list', () => app.findings.step(1)),
        command('previous', '', 'P', 'Previous in the list', () => app.findings.step(-1)),
        command('below', '', 'PageDown', 'Make the next layer active', () => app.stepLayer(1)),
        command('above', '', 'PageUp', 'Make the layer before active', () => app.stepLayer(-1)),
        command('in', '', '+', 'Zoom in', () => stage.zoom(1.5)),
        command('out', '', '-', 'Zoom out', () => stage.zoom(1 / 1.5)),
        command('left', '', 'ArrowLeft', '', () => stage.pan(100, 0)),
        command('right', '', 'ArrowRight', '', () => stage.pan(-100, 0)),
        command('up', '', 'ArrowUp', '', () => stage.pan(0, 100)),
        command('down', '', 'ArrowDown', '', () => stage.pan(0, -100)),
        command('escape', '', 'Escape', 'Give up, then leave the tool', () => app.escape()),
    ].filter(each => !(each.edits && app.readOnly));
}

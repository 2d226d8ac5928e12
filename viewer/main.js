'use strict';

/**
 * The page, once it has its first state. The tests and the benchmark look at it.
 * @type {App|null}
 */
let viewer = null;

async function startViewer() {
    const data = (/** @type {HTMLElement} */ (document.getElementById('data')).textContent || '').trim();
    /** @type {Source} */
    const source = data ? new SnapshotSource(JSON.parse(data)) :
                          new ServerSource(new URLSearchParams(location.search).get('token') || '');
    viewer = new App(source, await source.call('state', {}));
    viewer.mount();
}

startViewer().catch(error => {
    const text =
        error instanceof ServerGone ? 'No answer. Open the address that weft view has printed.' : String(error);
    document.body.append(element('div', {id: 'banner', role: 'alert'}, text));
});

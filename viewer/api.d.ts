// What the page and the engine say to each other. It is private to the two, which are always built together.
//
// A call is `POST /api/NAME` with a JSON body and the header `X-Weft-Token`. An answer that is not 200 is
// `{error: string}`; 409 means that the engine refuses an edit, and may add `at: Place`.
// Places and lengths are in the design's own unit: millimetres or grid steps.

type Place = [x: number, y: number];
type Box = [xLow: number, yLow: number, xHigh: number, yHigh: number];
/** Names a wire or via for as long as it exists. */
type Key = number;

/**
 * 0 plane, 1 keep-out, 2 fixed site or copper without a net, 3 wire, 4 pad or pin, 5 via, 6 part, 7 open, 8 violation
 */
type Kind = 0|1|2|3|4|5|6|7|8;

/**
 * All points within `radius` of a core. A ring is x, y, x, y, ... Without the flag `filled` there is one, and it is a
 * point or a line; with it, the core is what an odd number of rings enclose.
 *
 * `id` is a Key for a wire or via, which all shapes of one module wire share; the number of a part, an open connection
 * or a violation; and otherwise 0. `net` is -1 for none. `flags`: 1 filled, 2 locked. `name` is a pad's or a part's, or
 * a violation's text, and otherwise "". A part lies on its side's layer. Open connections and violations show always.
 * An open connection is a line and a violation a point, both of radius 0. A column that goes through all layers has a
 * `lastLayer` beyond those that `State` lists.
 */
type Shape = [
    kind: Kind, firstLayer: number, lastLayer: number, net: number, id: number, radius: number, flags: number,
    name: string, ...rings: number[][]
];

interface Figures {
    connections: number;
    open: number;
    violations: number;
    length: number;
    vias: number;
    /** 0 for a board. */
    pairs: number;
}

interface Round {
    open: number;
    contested: number;
}

interface RunState {
    active: boolean;
    /** The last run was stopped, so `resume` can go on with it. */
    stopped: boolean;
    /** The last stage to end, or how the run ended. */
    message: string;
    /** One for each stage, and each round of negotiation. A long run's are thinned out. */
    rounds: Round[];
}

interface State {
    /** Changes whenever shapes do, also while a run shows its wires. */
    revision: number;
    kind: 'module'|'board';
    title: string;
    unit: string;
    yUp: boolean;
    /** The user's CAD tool shows y with the other sign. */
    showsYNegated: boolean;
    box: Box;
    /** Rings of the board or substrate. */
    outline: number[][];
    /** From the top. A module lists both layers of each pair in use, and one more pair if it may have one. */
    layers: string[];
    /** For the layers, repeating: "#rrggbb". */
    colours: string[];
    /** For congestion, from empty to full. */
    heat: string[];
    figures: Figures;
    warnings: string[];
    stages: string[];
    /** Of the usual wires. */
    pitch: number;
    /** "" if there are parts that may move. */
    whyPartsStay: string;
    /** The last edit of a large design is shown, but the figures and pours are not yet its own. */
    checking: boolean;
    /** What that check had to say. One that refuses has taken the edit back. */
    afterword: {number: number, text: string, refuses: boolean, at: Place|null};
    /** What would be undone or redone, or "". */
    undo: string;
    redo: string;
    unsaved: boolean;
    /** Whether the same command would go on with unsaved edits. */
    keeping: boolean;
    output: string;
    run: RunState;
    /** What the page last gave to `remember`, even before the server was restarted; or null. */
    view: unknown;
}

interface NetInfo {
    name: string;
    length: number;
    vias: number;
    pins: number;
    open: number;
    box: Box;
    locked: boolean;
}

interface Found {
    kind: 'net'|'nets'|'part'|'pad';
    /** Of a pad, its net. */
    id: number;
    name: string;
    box: Box;
    /** Those that the words of a selection stand for. */
    nets?: number[];
}

/** A differential pair, or a group whose lengths are to match. */
interface Match {
    nets: {net: number, name: string, length: number, open: number, box: Box}[];
    skew: number;
    tolerance: number|null;
    coupled: number|null;
}

/** The lower bound on pairs or layers, and where it is set. */
interface Neck {
    text: string;
    box: Box|null;
}

/** An open connection or a violation. */
interface Finding {
    net: number;
    text: string;
    from: Place;
    to: Place;
    /** Where a wire from `from` would start. */
    layer: number;
}

interface Load {
    /** Square tiles from the box's low corner, row by row. A share of 1 is full. */
    side: number;
    columns: number;
    shares: number[];
    /** Wires and open connections across evenly spaced cuts, the first and last half a step inside the box. */
    upright: number[];
    level: number[];
}

/** Where the user has clicked, and on which layer the wire is to arrive there. */
type Waypoint = [x: number, y: number, layer: number];

interface Stroke {
    /**
     * The first lies on copper of a net, and the last is the pointer. A change of layer makes a via at the one before.
     */
    points: Waypoint[];
    /** How far a point may jump to snap. */
    reach: number;
    /** On a board; by default the net's. */
    width?: number;
    /** Wires that are not locked make way. */
    shove: boolean;
    /** It is the middle line of a differential pair. */
    pair: boolean;
}

interface Drag {
    key: Key;
    from: Place;
    to: Place;
    shove: boolean;
}

interface Probe {
    net: number;
    /** The stroke's points after snapping. The page keeps these for the points that the user fixes. */
    points: Waypoint[];
    shapes: Shape[];
    /** Why it is illegal, or "". */
    refusal: string;
    at: Place|null;
    /** It ends on other copper of its net. */
    arrives: boolean;
    /** If asked for and found: a legal whole wire that starts with the stroke and arrives. */
    offer: Shape[];
    /** Other wires in their new places, and all that would go. */
    pushed: Shape[];
    gone: Shape[];
    clearance: number;
    note: string;
}

type Edit =
    /** With `offer`, the probe's offer is drawn. On a module a wire must arrive. */
    ({op: 'wire', offer: boolean}&Stroke)|({op: 'drag'}&Drag)|
    /** On copper of a net, or with `net` in a pour of it. */
    {op: 'via', at: Place, reach: number, net?: number}|
    /** Wires, and all wires of nets. Locked ones stay. */
    {op: 'delete', keys?: Key[], nets?: number[]}|
    {op: 'lock', locked: boolean, keys?: Key[], nets?: number[], parts?: number[]}|
    /** Turns are quarters, from x towards y. Its wires follow, and others make way. */
    {op: 'move', part: number, by: Place, turns: number}|
    /** The two pins, or the gates that they belong to, exchange their nets. */
    {op: 'swap', a: Place, b: Place};

interface RunRequest {
    effort: 'fast'|'normal'|'best';
    /** None for the effort's own. */
    stages?: string[];
    /** With none of these four, everything. */
    nets?: number[];
    keys?: Key[];
    region?: Box;
    /** These two as the command line takes them. */
    words?: string;
    task: string;
}

interface SceneRequest {
    box: Box;
    /** In pixels, up to 4096. */
    width: number;
    height: number;
    hidden: number[];
    /** Shapes, however many: for printing. */
    exact?: boolean;
    /** Only these nets'. */
    nets?: number[];
    /** Only this layer's planes. */
    layer?: number;
}

/**
 * Where the view holds too many shapes, `scene` answers with `application/octet-stream`: a byte for each pixel, row by
 * row from the box's low y. 0 is empty; 1 + layer % 240 a wire or surface pad; 250 fixed; 251 a through pad or pin;
 * 252 a via; 253 an open connection; 254 a violation; 255 a part's outline.
 */
interface Api {
    state: [{}, State];
    /** In painting order. */
    scene: [SceneRequest, {shapes: Shape[], names: Record<number, string>}|ArrayBuffer];
    net: [{net: number}, NetInfo];
    /** Up to 50, the best first. */
    search: [{text: string}, Found[]];
    /** Up to 200. */
    list: [{what: 'open' | 'violations', first: number}, Finding[]];
    cause: [{index: number}, {text: string, at: Place|null}];
    load: [{layer?: number}, Load];
    neck: [{}, Neck];
    matches: [{}, Match[]];
    drag: [Drag, Probe];
    probe: [Stroke&{offer: boolean}, Probe];
    /** The pins that the one at this place may swap with. */
    partners: [{at: Place}, Place[]];
    save: [{}, {message: string}];
    // These are refused while a run is active.
    edit: [Edit, {message: string}];
    undo: [{}, {}];
    redo: [{}, {}];
    discard: [{}, {}];
    run: [RunRequest, {}];
    resume: [{}, {}];
    /** The run then ends soon, with its best legal result. */
    stop: [{}, {}];
    remember: [{view: unknown}, {}];
}

/** What `weft draw -o PAGE.html` puts into the element `#data`, which a served page leaves empty. */
interface Snapshot {
    state: State;
    shapes: Shape[];
    nets: NetInfo[];
    open: Finding[];
    violations: Finding[];
    /** For the first open connections. */
    causes: string[];
    /** Of all layers, and then of each. */
    loads: Load[];
    neck: Neck;
    matches: Match[];
    /** As `weft check --json` prints it, and the stages if the input is a store. */
    report: Record<string, unknown>;
}

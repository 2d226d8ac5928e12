// Types that only the page uses.

/** Where the page gets its answers: a server, or a snapshot. */
interface Source {
    /** Only a snapshot has one, and a snapshot is read-only. */
    report: Record<string, unknown>|null;
    call<Name extends keyof Api>(name: Name, request: Api[Name][0]): Promise<Api[Name][1]>;
}

type Pen = CanvasRenderingContext2D;

/** What the left button does on the canvas. A drag pans unless `grab` takes it. */
interface Tool {
    hint: string;
    click?(place: Place, event: MouseEvent): Promise<unknown>;
    hover?(place: Place): void;
    grab?(place: Place): Promise<boolean>;
    drop?(place: Place): Promise<unknown>;
    /** Whether the key was the tool's. */
    key?(event: KeyboardEvent): boolean;
    /** Whether there was anything to give up. */
    cancel?(): boolean;
    paint?(pen: Pen, camera: Camera): void;
}

interface Command {
    id: string;
    label: string;
    key: string;
    help: string;
    act(): unknown;
    /** Its place in the tool bar, if it has one. */
    group?: number;
    edits?: boolean;
    enabled?(): boolean;
    pressed?(): boolean;
}

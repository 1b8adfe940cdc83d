// The page's state. `scene` is Python's, and arrives in patches; `view` is this page's own.

const PATIENCE_MS = 15_000;

export class App {
  scene = {};
  view = { ids: [], vehicle: null, tool: null, tab: "stops", pane: "map", refusal: "", seconds: 3 };
  #listeners = [];
  #waiting = new Map();
  #closing = new AbortController();

  constructor(model, root) {
    Object.assign(this, {
      model,
      root,
      settings: model.get("_settings"),
      signal: this.#closing.signal,
    });
    model.on("msg:custom", this.#receive);
  }

  close() {
    this.model.off("msg:custom", this.#receive);
    this.#closing.abort();
  }

  // Resolves with the command's answer, once the scene is drawn, or rejects with its refusal.
  ask(command, args = {}, buffers = []) {
    const id = Math.random().toString(36).slice(2);
    const silence =
      "The planner does not answer. If it has been stopped, start it and reload this page.";
    const timer = setTimeout(() => this.set({ refusal: silence }), PATIENCE_MS);
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, (reply, files) => {
        clearTimeout(timer);
        if (this.view.refusal === silence) this.set({ refusal: "" });
        if (reply.refusal) reject(new Error(reply.refusal));
        else resolve(files?.length ? new File(files, reply.answer) : reply.answer);
      });
      this.model.send({ id, command, arguments: args }, undefined, buffers);
    });
  }

  // The same, but a refusal is shown, and the answer is then undefined.
  run(command, args) {
    if (this.view.refusal) this.set({ refusal: "" });
    return this.ask(command, args).catch((error) => this.set({ refusal: error.message }));
  }

  // Calls `draw` when any of those parts of the scene or the view has changed.
  on(names, draw) {
    this.#listeners.push({ names, draw });
  }

  set(changes) {
    Object.assign(this.view, changes);
    this.#tell(Object.keys(changes));
  }

  // `from` is the part in which it was picked, which need not scroll to it.
  select(ids = [], { vehicle = null, from = null } = {}) {
    const tool = this.view.tool?.id ? { tool: null } : {};
    this.set({ ids, vehicle, from, ...tool });
  }

  toggle(id, from) {
    const { ids } = this.view;
    this.select(ids.includes(id) ? ids.filter((own) => own !== id) : [...ids, id], { from });
  }

  get selectedStops() {
    return this.view.ids.filter((id) => this.nodes.get(id).kind === "stop");
  }

  // The vehicle that is selected, or whose stop is.
  get focus() {
    return (
      this.view.vehicle ??
      (this.view.ids.length === 1 ? this.visits.get(this.view.ids[0])?.vehicle.name : null)
    );
  }

  shiftOf(name) {
    return this.scene[`shift:${name}`];
  }

  drawAll() {
    for (const { draw } of this.#listeners) draw([]);
  }

  #receive = (message, files) => {
    const mine = this.#waiting.get(message.id);
    if (message.scene && (this.scene.nodes || mine)) this.#patch(message.scene);
    this.#waiting.delete(message.id);
    mine?.(message, files);
  };

  #patch(patch) {
    Object.assign(this.scene, patch);
    const { nodes, vehicles, waiting, doubts, locked } = this.scene;
    const changed = Object.keys(patch).map((name) => name.split(":")[0]);
    if (patch.nodes) this.nodes = new Map(nodes.map((node) => [node.id, node]));
    if (changed.some((name) => ROUTES.includes(name))) {
      this.vehicles = new Map(vehicles.map((vehicle) => [vehicle.name, vehicle]));
      this.waiting = new Map(waiting.map(([id, reason, required]) => [id, { reason, required }]));
      this.doubts = new Map(doubts.map((doubt) => [doubt.id, doubt]));
      this.locked = new Set(locked);
      this.visits = new Map();
      for (const vehicle of vehicles) {
        for (const step of this.shiftOf(vehicle.name)?.steps ?? []) {
          if (step.role === "stop") this.visits.set(step.id, { vehicle, step });
        }
      }
      this.view.ids = this.view.ids.filter((id) => this.nodes.has(id));
      if (!this.vehicles.has(this.view.vehicle)) this.view.vehicle = null;
      changed.push("routes");
    }
    this.#tell(changed);
  }

  #tell(changed) {
    for (const { names, draw } of this.#listeners) {
      if (names.some((name) => changed.includes(name))) draw(changed);
    }
  }
}

const ROUTES = ["nodes", "vehicles", "shift", "waiting", "doubts", "locked"];

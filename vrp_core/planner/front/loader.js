// anywidget takes one module, and there is no server to import others from. So Python sends their
// sources, and each gets an address in the browser's memory. Start reading at main.js.

function addressOf(path, sources, made) {
  const resolve = (name) =>
    name.startsWith(".") ? new URL(name, `file:///${path}`).pathname.slice(1) : name;
  const linked = () =>
    sources[path].replace(/^(import [^"]*)"([^"]+)"/gm, (_, words, name) => {
      return `${words}"${addressOf(resolve(name), sources, made)}"`;
    });
  made[path] ??= URL.createObjectURL(
    new Blob([linked(), `\n//# sourceURL=planner/${path}`], { type: "text/javascript" }),
  );
  return made[path];
}

function fetchSources(model) {
  return new Promise((resolve) => {
    const hear = ({ sources }) => {
      if (!sources) return;
      model.off("msg:custom", hear);
      resolve(sources);
    };
    model.on("msg:custom", hear);
    model.send({ sources: true });
  });
}

export default {
  async render({ model, el }) {
    const [sources, made, style] = [await fetchSources(model), {}, document.createElement("style")];
    const styles = Object.keys(sources).filter((path) => path.endsWith(".css"));
    style.textContent = styles.map((path) => sources[path]).join("\n");
    el.append(style);
    const main = await import(addressOf("main.js", sources, made));
    Object.values(made).forEach(URL.revokeObjectURL);
    return main.start(model, el);
  },
};

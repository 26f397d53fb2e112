// The anywidget front end, which follows the library in ruin-widget.mjs.

/** Some hosts give a model that can only be read. */
interface Model {
  get(key: string): unknown;
  on?(event: string, listener: () => void): void;
  off?(event: string, listener: () => void): void;
}

const KEYS = ["scenario", "options", "editable", "views", "reveal", "theme", "target", "view", "settings", "pinned"];

function render({ model, el }: { model: Model; el: HTMLElement }): () => void {
  const calculator = document.createElement("ruin-calculator");
  // Or else JupyterLab takes the keys that are typed in a field for its shortcuts.
  calculator.dataset.lmSuppressShortcuts = "true";
  const show = (): void => {
    for (const key of KEYS) {
      const value = model.get(key) ?? false;
      if (value === false) calculator.removeAttribute(key);
      else
        calculator.setAttribute(
          key,
          Array.isArray(value) && key !== "pinned"
            ? value.join(" ")
            : typeof value === "string"
              ? value
              : JSON.stringify(value),
        );
    }
  };
  show();
  el.append(calculator);
  for (const key of KEYS) model.on?.(`change:${key}`, show);
  return () => {
    calculator.remove();
    try {
      for (const key of KEYS) model.off?.(`change:${key}`, show);
    } catch {
      // Jupyter Book's off always throws. It drops the whole model with the page.
    }
  };
}

export default { render };

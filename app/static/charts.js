// Draws each figure.chart from the JSON inside it, and works its zoom buttons and slider.
"use strict";

// Discs keep their true size at any zoom, and take their colours from the time that is chosen.
function addSlider(plot, discs, { times, values, shown, diameter }) {
  const label = document.createElement("label");
  const input = Object.assign(document.createElement("input"), { type: "range", max: times.length - 1 });
  const output = document.createElement("output");
  input.value = shown;
  Object.assign(label.style, { display: "flex", gap: "0.75rem", alignItems: "center" });
  Object.assign(input.style, { flex: 1, minWidth: 0, padding: 0 });
  output.style.minWidth = "4.5rem";
  label.append("Time", input, output);
  plot.after(label);

  const middle = (discs.marker.cmin + discs.marker.cmax) / 2;
  let size = 0;
  const show = () => {
    const axis = plot._fullLayout.xaxis;
    const now = values[input.value];
    size = Math.abs(axis.l2p(diameter) - axis.l2p(0));
    output.value = input.ariaValueText = times[input.value];
    Plotly.restyle(plot, {
      mode: size > 24 ? "markers+text" : "markers",
      "marker.size": size,
      "marker.color": [now],
      "textfont.color": [now.map((value) => (value > middle ? "black" : "white"))],
    });
  };
  input.addEventListener("input", show);
  plot.on("plotly_afterplot", () => {
    const axis = plot._fullLayout.xaxis;
    if (Math.abs(Math.abs(axis.l2p(diameter) - axis.l2p(0)) - size) > 0.5) show();
  });
  show();
}

function draw(chart) {
  const plot = chart.querySelector(".plot");
  const { data, layout, views, slider } = JSON.parse(chart.querySelector("script").textContent);
  layout.font.family = getComputedStyle(chart).fontFamily;
  layout.modebar = { orientation: "v" };
  // On a touch screen a drag has to scroll the page.
  if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
  if (slider) data[0].marker.color = slider.values[slider.shown];

  // Labels come placed for a few widths of the plotting area: take the widest that fits.
  let view = views[0];
  const fitting = () => {
    const width = plot._fullLayout?._size.w ?? plot.clientWidth - layout.margin.l - layout.margin.r;
    return (view.labels.findLast(([least]) => least <= width) ?? view.labels[0])[1];
  };
  let labels = view.labels && fitting();
  if (labels) {
    layout.annotations = structuredClone(labels);
    for (const axis of ["x", "y"]) layout[`${axis}axis`].range = [...view[axis]];
  }
  Plotly.newPlot(plot, data, layout, {
    responsive: true,
    displaylogo: false,
    modeBarButtons: [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
    toImageButtonOptions: { filename: chart.querySelector("figcaption > *").textContent, scale: 2 },
  }).then(() => {
    if (slider) addSlider(plot, data[0], slider);
    if (!labels) return;
    plot.on("plotly_afterplot", () => {
      if (labels !== fitting()) Plotly.relayout(plot, { annotations: structuredClone((labels = fitting())) });
    });
  });

  const buttons = chart.querySelectorAll(".views button");
  buttons.forEach((button, position) =>
    button.addEventListener("click", () => {
      for (const other of buttons) other.setAttribute("aria-pressed", other === button);
      view = views[position];
      const change = labels ? { annotations: structuredClone((labels = fitting())) } : {};
      for (const axis of ["x", "y"]) {
        if (view[axis]) change[`${axis}axis.range`] = [...view[axis]];
        else change[`${axis}axis.autorange`] = true;
      }
      Plotly.relayout(plot, change);
    }),
  );
}

// A chart in a closed fold has no size, so it is drawn when the fold is opened.
const waiting = new Set(document.querySelectorAll("figure.chart"));
function drawWhatShows() {
  for (const chart of waiting) {
    if (!chart.closest("details:not([open])") && waiting.delete(chart)) draw(chart);
  }
}

// A link to something in a fold opens the fold.
function unfoldTarget() {
  const target = document.getElementById(location.hash.slice(1));
  if (!target?.closest("details:not([open])")) return;
  for (let fold; (fold = target.closest("details:not([open])")); ) fold.open = true;
  target.scrollIntoView();
}

document.addEventListener("toggle", ({ target }) => {
  // The window may have changed its size while the fold was closed.
  if (target.open) target.querySelectorAll(".js-plotly-plot").forEach((plot) => plot.checkVisibility() && Plotly.Plots.resize(plot));
  drawWhatShows();
}, true);
addEventListener("hashchange", unfoldTarget);
unfoldTarget();
drawWhatShows();

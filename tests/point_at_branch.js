// Appended to a diagram's page. Points at places of its first panel, and reports what the page then shows.
function pointAt(parameter, height) {
  const chart = charts[0];
  const at = new DOMPoint(chart.across(parameter), chart.up(height)).matrixTransform(chart.svg.getScreenCTM());
  document.elementFromPoint(at.x, at.y).dispatchEvent(
    new PointerEvent("pointermove", {clientX: at.x, clientY: at.y, bubbles: true}));
  return shown();
}

function press(key) {
  document.dispatchEvent(new KeyboardEvent("keydown", {key}));
  return shown();
}

function shown() {
  const canvas = document.querySelector("#solution canvas"), line = document.querySelector("#solution .line");
  return {
    readout: byId("readout").innerText,
    labels: [...document.querySelectorAll("#solution svg div, #solution span")].map(label => label.textContent),
    heights: line && line.getAttribute("d").match(/,[\d.]+/g).map(y => -y.slice(1)),
    corner_and_middle: canvas && [0, 0.5].map(share =>
      [...canvas.getContext("2d").getImageData(share * canvas.width, share * canvas.height, 1, 1).data]),
    title: document.querySelector("h1").textContent,
  };
}

function report(...results) {
  document.body.textContent = encodeURIComponent(JSON.stringify(results));
}

// Gives the values of the data point under the pointer or the finger. Each
// figure's SVG carries its own points; see WithPoints in picture.go.
(() => {
  const reach = 24; // pixels from the pointer within which a point counts
  const together = 1.5; // pixels within which points of several curves are one spot
  const mostListed = 6;
  const box = document.getElementById("_values"), ring = document.getElementById("_ring");
  const known = new Map();

  function seriesOf(image) {
    if (!known.has(image)) {
      const bytes = Uint8Array.from(atob(image.src.split(",")[1]), (c) => c.charCodeAt(0));
      const found = /<metadata id="points">(.*?)<\/metadata>/.exec(new TextDecoder().decode(bytes));
      known.set(image, found ? JSON.parse(found[1]) : []);
    }
    return known.get(image);
  }

  // nearest returns each series' nearest point to a place on the screen, nearest first.
  function nearest(image, atX, atY) {
    const frame = image.getBoundingClientRect();
    return seriesOf(image).map((series) => {
      let best = { distance: Infinity };
      for (let i = 0; 2 * i < series.places.length; i++) {
        const x = frame.left + frame.width * series.places[2 * i] / 1000;
        const y = frame.top + frame.height * series.places[2 * i + 1] / 1000;
        const distance = Math.hypot(x - atX, y - atY);
        if (distance < best.distance) best = { series, values: series.values[i], x, y, distance };
      }
      return best;
    }).filter((point) => point.distance <= reach).sort((a, b) => a.distance - b.distance);
  }

  function describe({ series, values }) {
    const entry = document.createElement("div"), name = document.createElement("strong");
    name.textContent = series.label && series.label + "\n";
    entry.append(name, values.map((value, i) => `${series.quantities[i]}: ${value}`).join("\n"));
    return entry;
  }

  function hide() { box.hidden = ring.hidden = true; }

  function show(event) {
    const points = event.target.matches?.("img.figure") ? nearest(event.target, event.clientX, event.clientY) : [];
    if (points.length === 0) return hide();
    const { x, y } = points[0], gap = 14, screen = document.documentElement;
    box.replaceChildren(...points.filter((p) => Math.hypot(p.x - x, p.y - y) <= together).slice(0, mostListed).map(describe));
    box.hidden = ring.hidden = false;
    ring.style.left = x + "px";
    ring.style.top = y + "px";
    box.style.left = Math.max(0, Math.min(x + gap, screen.clientWidth - box.offsetWidth - 4)) + "px";
    box.style.top = (y - gap >= box.offsetHeight ? y - gap - box.offsetHeight : y + gap) + "px";
  }

  addEventListener("pointermove", show);
  addEventListener("pointerdown", show);
  addEventListener("scroll", hide);
})();

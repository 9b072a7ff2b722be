// Which part of the network is in view: zooming and dragging.

import { byId, clamp } from "./dom.js";
import { network } from "./result.js";

/** Room for names beside the outermost nodes. */
const BORDER = [48, 26];
const CLOSEST = 256;

export class Camera {
  constructor() {
    this.size = [network.x, network.y].map((all) => all.reduce((most, value) => Math.max(most, value), 0));
    this.centre = this.size.map((size) => size / 2);
    this.zoom = 1;
  }

  heightFor(width) {
    const natural = ((width - 2 * BORDER[0]) * this.size[1]) / Math.max(this.size[0], 1) + 2 * BORDER[1];
    return clamp(natural, 200, Math.min(width * 1.2, 480));
  }

  /** Works out every node's place on a figure. */
  look({ width, height }) {
    const fit = (room, axis) => (room - 2 * BORDER[axis]) / Math.max(this.size[axis], 1);
    this.scale = Math.min(fit(width, 0), fit(height, 1)) * this.zoom;
    // The view stays within what it shows when it is not zoomed.
    const slack = [width, height].map((room) => (room * (this.zoom - 1)) / 2 / this.scale);
    this.centre = this.size.map(
      (size, axis) => size / 2 + clamp(this.centre[axis] - size / 2, -slack[axis], slack[axis]),
    );
    const onAxis = (all, axis, room) =>
      Float32Array.from(all, (at) => room / 2 + (at - this.centre[axis]) * this.scale);
    Object.assign(this, { xs: onAxis(network.x, 0, width), ys: onAxis(network.y, 1, height), width, height });
  }

  placeOf(node) {
    return [this.xs[node], this.ys[node]];
  }

  /** Whether the box between two nodes reaches into the figure. */
  sees(one, other = one) {
    const reaches = (all, room) => Math.max(all[one], all[other]) >= 0 && Math.min(all[one], all[other]) <= room;
    return reaches(this.xs, this.width) && reaches(this.ys, this.height);
  }

  shift(pixels) {
    this.centre = this.centre.map((at, axis) => at + pixels[axis] / this.scale);
  }

  /** Lets the buttons, Ctrl with the wheel, a double click and dragging move the view of `figure`. */
  follow(figure) {
    const { canvas } = figure;
    const zoomBy = (factor, [x, y] = [this.width / 2, this.height / 2]) => {
      const zoom = clamp(this.zoom * factor, 1, CLOSEST);
      this.shift([x - this.width / 2, y - this.height / 2].map((offset) => offset * (1 - this.zoom / zoom)));
      this.zoom = zoom;
      canvas.classList.toggle("zoomed", zoom > 1);
      figure.redraw();
    };
    byId("zoom-in").onclick = () => zoomBy(1.6);
    byId("zoom-out").onclick = () => zoomBy(1 / 1.6);
    canvas.ondblclick = (event) => zoomBy(2, figure.placeOf(event));
    canvas.onwheel = (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoomBy(Math.exp(-clamp(event.deltaY, -40, 40) / 100), figure.placeOf(event));
    };
    let held;
    canvas.onpointerdown = (event) => (held = figure.placeOf(event));
    canvas.onpointermove = (event) => {
      if (!held || event.buttons === 0 || this.zoom === 1) return;
      const place = figure.placeOf(event);
      this.shift([held[0] - place[0], held[1] - place[1]]);
      held = place;
      figure.redraw();
    };
  }
}

//go:build unix

package pipeline

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"harqlab/experiments"
)

const pageSpec = `
version: 1
title: A report with a title that is too long for one line of a phone
findings: ['Correlation costs up to {falls.min | abs | percent} of the efficiency.']
defaults: {min_goodput: 2, model: asymptotic}
experiments:
  - id: wide
    topic: Curves
    caption: A_word_with_no_place_to_break_it_that_is_much_wider_than_the_screen_of_any_phone.
    set: {rounds: 4, max_outage: 1e-4}
    sweep: {rho: {from: 0, to: 0.9, points: 11}}
    series: {scheme: [type1, cc, ir]}
    key_values: [outage, average_power]
    claims:
      - {id: falls, statement: It falls., source: paper, check: falls}
      - {id: flat, statement: It is flat., source: stricter, check: flat, expect: fails}
  - id: spot
    topic: Curves
    set: {scheme: cc, rounds: 1}
    sweep: {max_outage: [0.01, 0.05, 0.1]}
    series: [{label: '<img src=x onerror=alert(1)>', style: {color: '#ff0000', line: none, marker: circle}}]
  - id: map
    topic: Maps
    set: {scheme: ir, rounds: 2}
    sweep: {rho: [0, 0.4, 0.8], max_outage: [0.1, 0.2, 0.3]}
`

// firstMarker finds the leftmost red pixel of a figure, with no help from the
// data that the page's script uses.
const firstMarker = `(() => {
	const image = one("#spot img"), {left, top, width, height} = box("#spot img");
	const canvas = new OffscreenCanvas(width, height).getContext("2d", {willReadFrequently: true});
	canvas.drawImage(image, 0, 0, width, height);
	for (let x = 0; x < width; x++) {
		const column = canvas.getImageData(x, 0, 1, 0.8 * height).data;
		for (let y = 0; 4 * y < column.length; y++) {
			if (column[4 * y] > 200 && column[4 * y + 1] < 80) return [left + x, top + y];
		}
	}
})()`

// TestBrowser uses index.html as a reader does, on a phone and on a laptop.
func TestBrowser(t *testing.T) {
	program := os.Getenv("HARQLAB_BROWSER")
	if program == "" {
		t.Skip("set HARQLAB_BROWSER to Chromium's command, as 'make browser-test' does")
	}
	out := t.TempDir()
	p, err := experiments.Load("spec.yaml", experiments.Options{FS: fstest.MapFS{"spec.yaml": {Data: []byte(pageSpec)}}})
	if err == nil {
		err = Run(t.Context(), p, Options{Out: out})
	}
	page := filepath.Join(t.TempDir(), "alone.html")
	if err != nil || os.Rename(filepath.Join(out, "index.html"), page) != nil {
		t.Fatal(err)
	}
	for width, height := range map[int]int{390: 844, 1280: 800} {
		t.Run(fmt.Sprint(width), func(t *testing.T) {
			b := newBrowser(t, program)
			b.open(page, width, height)
			usePage(b, width)
			for _, event := range b.events {
				request := strings.Contains(event, `"Network.requestWillBeSent"`)
				local := strings.Contains(event, `"url":"data:`) || strings.Contains(event, `"url":"file://`+page)
				if (request && !local) || strings.Contains(event, `"Log.entryAdded"`) || strings.Contains(event, `"Runtime.exceptionThrown"`) {
					t.Errorf("the page caused %.400s", event)
				}
			}
		})
	}
}

func usePage(b *browser, width int) {
	expect := func(what, expression, want string) {
		b.Helper()
		if got := b.evaluate(expression); got != want {
			b.Errorf("%s: got %s, want %s", what, got, want)
		}
	}
	expect("findings and a picture on the first screen", `[box("#_findings li").bottom, box(".gallery img").top].map((y) => y < innerHeight)`, "[true,true]")
	expect("pictures that show", `all("img").filter((image) => image.naturalWidth > 0).length`, "6")
	expect("links that lead nowhere", `all("a[href^='#']").filter((a) => !document.getElementById(a.hash.slice(1))).length`, "0")
	b.evaluate(`all("details").forEach((d) => d.open = true)`)
	expect("elements wider than the screen",
		fmt.Sprintf(`all("main *").filter((e) => e.getBoundingClientRect().right > %d || e.scrollWidth > e.clientWidth + 1).map((e) => e.tagName)`, width), "[]")
	if width < 600 {
		expect("a folded cell's label", `getComputedStyle(one("#wide td + td"), "::before").content`, `"\"\u03c1 = 0\""`)
	}

	const shownClaims = `all(".claim").filter((c) => c.checkVisibility()).map((c) => c.querySelector("p").firstChild.data.trim())`
	expect("all claims", shownClaims, `["It falls.","It is flat."]`)
	b.click("label")
	expect("the claims that fail", shownClaims, `["It is flat."]`)

	const values = `one("#_values").checkVisibility() && one("#_values").innerText`
	b.click(".gallery a[href='#spot']")
	expect("the figure after a click on its thumbnail", `box("#spot img").top >= 0 && box("#spot img").bottom < innerHeight`, "true")
	b.mouse(firstMarker, "mouseMoved")
	// One round gives an efficiency of T₀·ε/(2^(T₀/(1−ε)) − 1).
	expect("the values of a point", `(`+values+`).split("\n").map((line) => line.split(": ").pop())`, `["<img src=x onerror=alert(1)>","0.01","0.0065436"]`)
	expect("the values within the screen", `box("#_values").left >= 0 && box("#_values").right <= innerWidth`, "true")
	b.mouse("[2, 2]", "mouseMoved")
	expect("the values away from any point", values, "false")

	b.click(".top")
	expect("the place after the way back", "scrollY", "0")
}

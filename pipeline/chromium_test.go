//go:build unix

package pipeline

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"
)

// browser drives one page of a headless Chromium through its DevTools pipe, on
// which each message is JSON that ends in a zero byte.
type browser struct {
	*testing.T
	requests *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	// events holds the messages that answered no request.
	events []string
}

func newBrowser(t *testing.T, program string) *browser {
	theirRequests, requests, errRequests := os.Pipe()
	replies, theirReplies, errReplies := os.Pipe()
	cmd := exec.Command(program, "--headless", "--remote-debugging-pipe", "--disable-background-networking",
		"--disable-component-update", "--no-first-run", "--user-data-dir="+t.TempDir())
	if os.Geteuid() == 0 { // Chromium does not start as root otherwise
		cmd.Args = append(cmd.Args, "--no-sandbox")
	}
	cmd.ExtraFiles = []*os.File{theirRequests, theirReplies}
	if err := cmd.Start(); err != nil || errRequests != nil || errReplies != nil {
		t.Fatal(err, errRequests, errReplies)
	}
	theirRequests.Close()
	theirReplies.Close()
	replies.SetReadDeadline(time.Now().Add(5 * time.Minute))
	t.Cleanup(func() {
		defer time.AfterFunc(time.Minute, func() { cmd.Process.Kill() }).Stop()
		requests.Close() // which ends the browser
		cmd.Wait()
		replies.Close()
	})

	b := &browser{T: t, requests: requests, replies: bufio.NewReader(replies)}
	target := b.call("Target.createTarget", `{"url": "about:blank"}`).TargetID
	b.session = b.call("Target.attachToTarget", fmt.Sprintf(`{"targetId": %q, "flatten": true}`, target)).SessionID
	for _, domain := range []string{"Page", "Network", "Log", "Runtime"} {
		b.call(domain+".enable", "{}")
	}
	return b
}

// reply holds the fields that the tests need of any method's result.
type reply struct {
	TargetID, SessionID string
	Result              struct{ Value json.RawMessage }
	ExceptionDetails    json.RawMessage
}

func (b *browser) call(method, parameters string) reply {
	b.Helper()
	b.lastID++
	session := ""
	if b.session != "" {
		session = `, "sessionId": ` + strconv.Quote(b.session)
	}
	fmt.Fprintf(b.requests, `{"id": %d, "method": %q, "params": %s%s}`+"\x00", b.lastID, method, parameters, session)
	for {
		text, err := b.replies.ReadString(0)
		if err != nil {
			b.Fatalf("%s: %v", method, err)
		}
		var message struct {
			ID     int
			Result reply
			Error  json.RawMessage
		}
		if json.Unmarshal([]byte(strings.TrimSuffix(text, "\x00")), &message); message.ID != b.lastID {
			b.events = append(b.events, text)
		} else if message.Error != nil || message.Result.ExceptionDetails != nil {
			b.Fatalf("%s %s: %s", method, parameters, text)
		} else {
			return message.Result
		}
	}
}

// evaluate returns the JSON of an expression's value, once the page has settled.
// In it, one and all find elements, and box gives an element's place on the screen.
func (b *browser) evaluate(expression string) string {
	b.Helper()
	script, _ := json.Marshal(`(async () => {
		const one = (s) => document.querySelector(s), all = (s) => [...document.querySelectorAll(s)];
		const box = (s) => one(s).getBoundingClientRect();
		await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
		return ` + expression + `})()`)
	return string(b.call("Runtime.evaluate", fmt.Sprintf(`{"expression": %s, "awaitPromise": true, "returnByValue": true}`, script)).Result.Value)
}

func (b *browser) open(path string, width, height int) {
	b.call("Emulation.setDeviceMetricsOverride", fmt.Sprintf(`{"width": %d, "height": %d, "deviceScaleFactor": 1, "mobile": %t}`, width, height, width < height))
	b.call("Page.navigate", fmt.Sprintf(`{"url": %q}`, "file://"+path))
	b.evaluate(`document.readyState == "complete" || await new Promise((done) => addEventListener("load", done))`)
}

// mouse sends events, such as "mouseMoved", to the place that an expression gives as [x, y].
func (b *browser) mouse(place string, events ...string) {
	b.Helper()
	var at [2]float64
	if err := json.Unmarshal([]byte(b.evaluate(place)), &at); err != nil {
		b.Fatal(err)
	}
	for _, event := range events {
		b.call("Input.dispatchMouseEvent", fmt.Sprintf(`{"type": %q, "x": %g, "y": %g, "button": "left", "clickCount": 1}`, event, at[0], at[1]))
	}
}

func (b *browser) click(selector string) {
	b.Helper()
	b.evaluate(fmt.Sprintf(`one(%q).scrollIntoView({block: "nearest"})`, selector))
	b.mouse(fmt.Sprintf(`[box(%[1]q).left + 8, box(%[1]q).top + 8]`, selector), "mousePressed", "mouseReleased")
}

package pipeline

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// log writes messages, and progress between them: a bar on a terminal, and
// plain lines elsewhere. It is safe for concurrent use.
type log struct {
	mu  sync.Mutex
	w   io.Writer
	bar *progressbar.ProgressBar
}

func newLog(w io.Writer) *log {
	if w == nil {
		w = io.Discard
	}
	return &log{w: w}
}

func (l *log) line(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.bar != nil {
		l.bar.Clear()
	}
	fmt.Fprintln(l.w, text)
}

// track shows a counter's way to its total until stop is called.
func (l *log) track(total int, done *atomic.Int64) (stop func()) {
	interval, show := 3*time.Second, func() { l.line(fmt.Sprintf("%d of %d points done", done.Load(), total)) }
	if file, ok := l.w.(*os.File); ok && term.IsTerminal(int(file.Fd())) && total > 0 {
		l.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(l.w), progressbar.OptionSetDescription("points"),
			progressbar.OptionShowCount(), progressbar.OptionSetPredictTime(false), progressbar.OptionSetWidth(30))
		interval, show = 100*time.Millisecond, func() {
			l.mu.Lock()
			defer l.mu.Unlock()
			l.bar.Set64(done.Load())
		}
	}
	quit := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		for tick := time.Tick(interval); ; show() {
			select {
			case <-tick:
			case <-quit:
				return
			}
		}
	})
	return func() {
		close(quit)
		ticking.Wait()
		if l.bar != nil {
			l.bar.Clear()
			l.bar = nil
		}
	}
}

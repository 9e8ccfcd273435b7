package pipeline

import (
	"fmt"
	"io"
	"os"
	"sync"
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

// track shows progress until stop is called.
func (l *log) track(p *progress) (stop func()) {
	// Plain lines grow rarer as a run goes on, so that weeks do not flood a log file.
	pause := func() time.Duration { return min(max(3*time.Second, time.Since(p.started)/10), 10*time.Minute) }
	show := func() { l.line(p.String()) }
	if file, ok := l.w.(*os.File); ok && term.IsTerminal(int(file.Fd())) && p.points > 0 {
		l.bar = progressbar.NewOptions(p.points, progressbar.OptionSetWriter(l.w), progressbar.OptionShowCount(),
			progressbar.OptionSetPredictTime(false), progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetWidth(20))
		pause = func() time.Duration { return 100 * time.Millisecond }
		show = func() {
			done, left := p.state()
			l.mu.Lock()
			defer l.mu.Unlock()
			l.bar.Describe(left)
			l.bar.Set(done)
		}
	}
	quit := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		for ; ; show() {
			select {
			case <-time.After(pause()):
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

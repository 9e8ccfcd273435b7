package outdir

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Change is all that a run does to the output folder.
type Change struct {
	// Remove names files that are no longer wanted.
	Remove []string
	// Place lists staged files, which take their places in this order.
	Place []File
	// Precious says why a file, as it is now, must not be lost by removing or
	// replacing it, in words that follow its name. It returns "" if it may go.
	Precious func(file File, removing bool) string
}

// Outcome tells the user of a [Change].
type Outcome struct {
	Removed []string
	// Warnings name each file that stayed, or was kept under another name.
	Warnings []string
}

// Commit makes a change. A precious file is not removed, and is kept under
// another name rather than replaced. A file that already has its new content
// is not touched. If any file cannot be replaced, all are put back.
func (s *Stage) Commit(change Change) (Outcome, error) {
	c := commit{Stage: s, Change: change}
	if s.displaced() {
		return Outcome{}, ErrDisplaced
	}
	for _, name := range change.Remove {
		c.remove(name)
	}
	for _, file := range change.Place {
		if err := c.place(file); err != nil {
			if s.displaced() { // the folder is another run's now, so nothing may be put back
				return c.Outcome, ErrDisplaced
			}
			return Outcome{}, fmt.Errorf("cannot replace %s, which may be open in another program: %w; %s", s.dir.Path(file.Name), cause(err), c.rollBack())
		}
	}
	return c.Outcome, nil
}

// commit is a change under way.
type commit struct {
	*Stage
	Change
	Outcome
	// undo holds the renames that would put everything back, last first.
	undo []rename
}

type rename struct{ from, to string }

func (c *commit) move(from, to string) error {
	err := os.Rename(from, to)
	if err == nil {
		c.undo = append(c.undo, rename{to, from})
	}
	return err
}

// backup is where a file waits in case it has to be put back.
func (c *commit) backup() string { return c.hidden.Path(fmt.Sprint(".old-", len(c.undo))) }

func (c *commit) warn(name, text string) {
	c.Warnings = append(c.Warnings, c.dir.Path(name)+" "+text)
}

func (c *commit) remove(name string) {
	// Where letter case is ignored, a new A.svg replaces an old a.svg.
	if !c.dir.Has(name) || slices.ContainsFunc(c.Place, func(f File) bool { return c.dir.Aliases(name, f.Name) }) {
		return
	}
	if why := c.Precious(File{name, c.dir.Hash(name)}, true); why != "" {
		c.warn(name, why+", so it stays")
	} else if err := c.move(c.dir.Path(name), c.backup()); err != nil {
		c.warn(name, "cannot be removed: "+cause(err).Error())
	} else {
		c.Removed = append(c.Removed, name)
	}
}

func (c *commit) place(file File) error {
	staged, path := c.hidden.Path(file.Name), c.dir.Path(file.Name)
	old := File{Name: c.dir.Spelling(file.Name)}
	if old.Name == "" {
		return c.move(staged, path)
	}
	if old.SHA256 = c.dir.Hash(old.Name); old == file {
		return nil
	}
	aside := c.backup()
	if why := c.Precious(old, false); why != "" {
		name, held := c.keptName(old)
		if !held {
			aside = c.dir.Path(name)
		}
		c.warn(old.Name, why+", so it is kept as "+c.dir.Path(name))
	} else if old.Name == file.Name && os.Link(path, aside) == nil { // with a second link, the name is never without its file
		err := os.Rename(staged, path)
		if err == nil {
			c.undo = append(c.undo, rename{aside, path})
		}
		return err
	}
	if err := c.move(c.dir.Path(old.Name), aside); err != nil {
		return err
	}
	return c.move(staged, path)
}

// keptName returns the first of a.kept-1.svg, a.kept-2.svg and so on that is
// free, or that already holds the file's content.
func (c *commit) keptName(file File) (name string, held bool) {
	extension := filepath.Ext(file.Name)
	for n := 1; ; n++ {
		name = fmt.Sprintf("%s.kept-%d%s", strings.TrimSuffix(file.Name, extension), n, extension)
		if slices.ContainsFunc(c.Place, func(f File) bool { return strings.EqualFold(f.Name, name) }) {
			continue
		}
		if !c.dir.Has(name) {
			return name, false
		}
		if file.SHA256 != "" && c.dir.Hash(name) == file.SHA256 {
			return name, true
		}
	}
}

// rollBack undoes the change, and words how that went.
func (c *commit) rollBack() string {
	var stuck []string
	for _, r := range slices.Backward(c.undo) {
		if err := os.Rename(r.from, r.to); err != nil {
			stuck = append(stuck, err.Error())
		}
	}
	if stuck != nil {
		return "not every other file could be put back, so run again: " + strings.Join(stuck, "; ")
	}
	return "every output is as it was"
}

package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var licenceName = regexp.MustCompile(`(?i)licen[cs]e|^notice|^copying`)

// copyLicences copies into folder the licences of every module that the program
// links when it is built in the given environment. The fonts are one of them.
func copyLicences(folder string, env []string) error {
	list := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{else}}go {{.Root}}{{end}}", ".")
	list.Env, list.Stderr = env, os.Stderr
	output, err := list.Output()
	if err != nil {
		return err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(output)))) {
		module, source, _ := strings.Cut(strings.TrimSpace(line), " ")
		if err := copyModuleLicences(filepath.Join(folder, filepath.FromSlash(module)), source); err != nil {
			return fmt.Errorf("licences of %s: %w", module, err)
		}
	}
	return nil
}

func copyModuleLicences(folder, source string) error {
	entries, err := os.ReadDir(source)
	for _, entry := range entries {
		from, to := filepath.Join(source, entry.Name()), filepath.Join(folder, entry.Name())
		switch {
		case !licenceName.MatchString(entry.Name()):
		case entry.IsDir():
			err = errors.Join(err, os.CopyFS(to, os.DirFS(from)))
		default:
			err = errors.Join(err, copyFile(to, from))
		}
	}
	return err
}

func copyFile(to, from string) error {
	content, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Dir(to), 0o777), os.WriteFile(to, content, 0o666))
}

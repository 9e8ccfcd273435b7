// Command dist builds the release archives into dist/, with their checksums.
//
//	dist VERSION LDFLAGS
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: dist VERSION LDFLAGS")
	}
	if err := buildAll(cmp.Or(os.Args[1], "development"), os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func buildAll(version, ldflags string) error {
	if err := os.MkdirAll("dist", 0o777); err != nil {
		return err
	}
	var sums strings.Builder
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			name, archive, err := build(version, ldflags, system, processor)
			if err != nil {
				return fmt.Errorf("%s/%s: %w", system, processor, err)
			}
			if err := os.WriteFile(filepath.Join("dist", name), archive, 0o666); err != nil {
				return err
			}
			fmt.Println(filepath.Join("dist", name))
			fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		}
	}
	return os.WriteFile(filepath.Join("dist", "SHA256SUMS"), []byte(sums.String()), 0o666)
}

// build returns an archive of one folder with the program, its manual and the
// licences of its libraries.
func build(version, ldflags, system, processor string) (name string, content []byte, err error) {
	root, err := os.MkdirTemp("", "harqlab-dist-")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(root)
	name = strings.Join([]string{"harqlab", version, system, processor}, "_")
	folder := filepath.Join(root, name)

	compile := exec.Command("go", "build", "-trimpath", "-ldflags", "-s -w "+ldflags, "-o", folder+string(filepath.Separator), ".")
	compile.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+processor)
	compile.Stderr = os.Stderr
	if err := errors.Join(compile.Run(), copyManual(folder), copyLicences(filepath.Join(folder, "licences"), compile.Env)); err != nil {
		return "", nil, err
	}
	extension, pack := ".tar.gz", packTar
	if system == "windows" {
		extension, pack = ".zip", packZip
	}
	var archive bytes.Buffer
	err = pack(&archive, os.DirFS(root))
	return name + extension, archive.Bytes(), err
}

func copyManual(folder string) error {
	return errors.Join(
		copyFile(filepath.Join(folder, "README.md"), "README.md"),
		os.CopyFS(filepath.Join(folder, "docs"), os.DirFS("docs")),
		os.CopyFS(filepath.Join(folder, "cluster"), os.DirFS("cluster")))
}

func packTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	archive := tar.NewWriter(compressed)
	return errors.Join(archive.AddFS(files), archive.Close(), compressed.Close())
}

func packZip(w io.Writer, files fs.FS) error {
	archive := zip.NewWriter(w)
	return errors.Join(archive.AddFS(files), archive.Close())
}

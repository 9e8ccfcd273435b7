package cli

import (
	_ "embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"harqlab/experiments"
)

//go:embed starter.yaml
var starter []byte

// schemaFile is where the starter spec looks for its schema.
const schemaFile = "harqlab.schema.json"

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init [SPEC]",
		Short:   "Write a starter spec, and beside it the schema for your editor",
		Long:    "Write a starter spec, " + defaultSpec + " by default, and beside it the schema for your editor.\nNo file is ever overwritten.",
		Example: "  harqlab init\n  harqlab init mine.yaml",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path, next := defaultSpec, "harqlab run"
			if len(args) > 0 {
				path, next = args[0], next+" "+args[0]
			}
			if err := create(path, starter); errors.Is(err, fs.ErrExist) {
				return fmt.Errorf("%s already exists; name another file, as in 'harqlab init mine.yaml'", path)
			} else if err != nil {
				return asFailure(err)
			}
			if err := create(filepath.Join(filepath.Dir(path), schemaFile), experiments.Schema()); err != nil && !errors.Is(err, fs.ErrExist) {
				return asFailure(err)
			}
			return emit(cmd, fmt.Sprintf("wrote %s; edit it, then type: %s\n", path, next))
		},
	}
}

// create writes a file that does not exist yet, whole or not at all.
func create(path string, content []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	if err = errors.Join(err, file.Close()); err != nil {
		os.Remove(path)
	}
	return err
}

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		Short:   "Print the JSON Schema of a spec, for completion in an editor",
		Example: "  harqlab schema > " + schemaFile,
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return emit(cmd, string(experiments.Schema())) },
	}
}

package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
)

// parameterFlag is the flag of one parameter, or of one round of it.
type parameterFlag struct {
	key      param.Key
	settings *param.Settings
}

func (f parameterFlag) String() string { return "" }

func (f parameterFlag) Type() string {
	switch def := f.key.Def(); {
	case def.IsSwitch():
		return "bool"
	case def.Choices != nil:
		return "name"
	case def.List:
		return "list"
	case def.Whole:
		return "int"
	}
	return "number"
}

func (f parameterFlag) Set(text string) error {
	twin := param.Key{ID: f.key.ID.Twin(), Round: f.key.Round}
	if f.settings.Has(f.key) || (twin.Round > 0 && f.settings.Has(twin)) {
		return errors.New("it is given twice")
	}
	value, err := f.key.Def().Parse(text)
	if err == nil {
		f.settings.Put(f.key, value)
	}
	return err
}

// addParameterFlags gives a command a flag for each parameter, which fills the
// settings that it returns.
func addParameterFlags(cmd *cobra.Command, ids ...param.ID) *param.Settings {
	settings := new(param.Settings)
	cmd.Flags().SortFlags = false
	for _, id := range ids {
		def := id.Def()
		fallback := def.Otherwise
		if def.Default != "" {
			fallback = "default " + def.Default
		}
		flag := cmd.Flags().VarPF(parameterFlag{param.Key{ID: id}, settings}, id.Flag(), "", fmt.Sprintf("%s: %s (%s)", def.Help, def.Domain(), fallback))
		if def.IsSwitch() {
			flag.NoOptDefVal, flag.Usage = param.True, def.Help
		}
		if def.Stem != "" {
			flag.Usage += fmt.Sprintf("; --%s gives one round", param.Key{ID: id, Round: 2}.Flag())
		}
		for round := 1; def.Stem != "" && round <= param.MaxRounds; round++ {
			key := param.Key{ID: id, Round: round}
			cmd.Flags().VarPF(parameterFlag{key, settings}, key.Flag(), "", "").Hidden = true
		}
	}
	groupFlags(cmd)
	return settings
}

// flagsOnly refuses every argument. One that is the value of a switch, typed as
// for any other parameter, gets the remedy.
func flagsOnly(cmd *cobra.Command, args []string) error {
	for id := range param.All() {
		if len(args) > 0 && id.Def().IsSwitch() && cmd.Flags().Changed(id.Flag()) {
			if _, err := id.Def().Parse(args[0]); err == nil {
				return fmt.Errorf("--%s is a switch; give it alone, or write --%[1]s=%s", id.Flag(), args[0])
			}
		}
	}
	return cobra.NoArgs(cmd, args)
}

// resolve makes a scenario of the flags. Each error names the flag at fault.
func resolve(cmd *cobra.Command, settings *param.Settings) (*scenario.Scenario, error) {
	s, conflicts := scenario.Resolve(settings)
	var errs []error
	for _, c := range conflicts {
		given := slices.IndexFunc(c.Blame, func(id param.ID) bool { return settings[id].Given() })
		errs = append(errs, fmt.Errorf("--%s: %s", c.Blame[max(given, 0)].Flag(), inFlagWords(c.Cause)))
	}
	if errs != nil {
		return nil, inputErrors{errors.Join(errs...)}
	}
	for _, id := range s.Unused(settings) {
		warn(cmd, "--"+id.Flag()+" has no effect here")
	}
	return s, nil
}

// inFlagWords spells as a flag each parameter that has another name as one.
func inFlagWords(text string) string {
	for id := range param.All() {
		if id.Flag() != id.String() {
			text = strings.ReplaceAll(text, id.String(), "--"+id.Flag())
		}
	}
	return text
}

func needPowers(settings *param.Settings) error {
	if settings[param.Powers].Numbers == nil && settings[param.SNR].Numbers == nil {
		return errors.New("--powers or --snr-db is required")
	}
	return nil
}

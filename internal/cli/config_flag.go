package cli

import (
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/rs/zerolog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	configFlag = "config"
	// fromConfig annotates a flag that a config file set.
	fromConfig = "from-config"
)

// configOptions give a command what its command line leaves out, from a file.
type configOptions struct {
	log  zerolog.Logger
	path string
	// used are the entries that nothing overruled.
	used []configEntry
}

// addConfigFlag makes a command read the file before it checks its arguments.
func addConfigFlag(command *cobra.Command, log zerolog.Logger) {
	c := &configOptions{log: log}
	command.Flags().StringVar(&c.path, configFlag, "", "take options from the "+command.Name()+" section of this YAML `FILE`; the command line wins")
	checkArgs, run := command.Args, command.RunE
	if checkArgs == nil {
		checkArgs = cobra.ArbitraryArgs
	}
	command.Args = func(command *cobra.Command, args []string) error {
		if command.Flags().Changed(configFlag) {
			return nil
		}
		return checkArgs(command, args)
	}
	command.RunE = func(command *cobra.Command, args []string) (err error) {
		if !command.Flags().Changed(configFlag) {
			return run(command, args)
		}
		if args, err = c.apply(command, args); err != nil {
			return err
		}
		if err := checkArgs(command, args); err != nil {
			return c.locate(usagef("%w (see %s --help)", err, command.CommandPath()))
		}
		return c.locate(run(command, args))
	}
}

// apply sets the flags that were not typed, and returns the arguments.
func (c *configOptions) apply(command *cobra.Command, args []string) ([]string, error) {
	sections, err := readConfig(c.path)
	if err != nil {
		return nil, err
	}
	entries, found := sections[command.Name()]
	if !found {
		c.log.Warn().Msgf("%s has no section for %s", c.path, command.Name())
	}
	for _, entry := range entries {
		switch flags := command.Flags(); {
		case entry.key == inputKey && len(args) == 0:
			args = entry.values
		case entry.key == tokenKey && os.Getenv(tokenVariable) == "":
			c.warnIfPublic()
			err = os.Setenv(tokenVariable, entry.values[0])
		case flags.Lookup(entry.key) != nil && !flags.Changed(entry.key):
			err = setFromConfig(flags, entry)
		default:
			continue
		}
		if err != nil {
			return nil, usagef("%s:%d: %s: %w", c.path, entry.line, entry.key, err)
		}
		c.used = append(c.used, entry)
	}
	return args, nil
}

func setFromConfig(flags *pflag.FlagSet, entry configEntry) error {
	for _, value := range entry.values {
		if err := flags.Set(entry.key, value); err != nil {
			return err
		}
	}
	return flags.SetAnnotation(entry.key, fromConfig, []string{"true"})
}

// wasTyped reports whether a flag is on the command line itself.
func wasTyped(flags *pflag.FlagSet, name string) bool {
	return flags.Changed(name) && flags.Lookup(name).Annotations[fromConfig] == nil
}

func (c *configOptions) warnIfPublic() {
	const othersRead = 0o004
	if info, err := os.Stat(c.path); err == nil && info.Mode()&othersRead != 0 && runtime.GOOS != "windows" {
		c.log.Warn().Msgf("every user can read the token in %s: run `chmod o-r %[1]s`", c.path)
	}
}

// locate adds the lines of the entries that an error names, by flag or by value. Many
// values can be judged only together, or once a file or a radio is open.
func (c *configOptions) locate(err error) error {
	if err == nil {
		return nil
	}
	var places []string
	for _, entry := range c.used {
		words := append([]string{"--" + entry.key}, entry.values...)
		if entry.key == tokenKey {
			words = []string{"token"}
		}
		if slices.ContainsFunc(words, func(word string) bool { return hasWord(err.Error(), word) }) {
			places = append(places, fmt.Sprintf("%s is set at %s:%d", entry.key, c.path, entry.line))
		}
	}
	if places == nil {
		return err
	}
	return fmt.Errorf("%w (%s)", err, strings.Join(places, "; "))
}

func hasWord(text, word string) bool {
	found, _ := regexp.MatchString(`(?i)(^|[\s"])`+regexp.QuoteMeta(word)+`($|[\s":,;])`, text) // What does not compile is no word.
	return found && word != ""
}

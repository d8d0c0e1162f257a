package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/trunkwave/trunkwave/internal/settings"
	"github.com/trunkwave/trunkwave/internal/smallfile"
)

const (
	configVersion  = 1
	maxConfigBytes = 1 << 20

	// These keys stand for a command's arguments and for tokenVariable. All others are flags.
	inputKey = "input"
	tokenKey = "http-token"
)

// configEntry is a key of a config file, with its values as they would be typed.
type configEntry struct {
	key    string
	values []string
	line   int
}

// readConfig returns the entries of each command that has a section. It checks them all.
func readConfig(path string) (map[string][]configEntry, error) {
	text, err := readConfigText(path)
	if err != nil {
		return nil, fmt.Errorf("--config: %w", err)
	}
	document, top, err := settings.Parse(path, text)
	if err != nil {
		return nil, usageError{err}
	}
	var stated int
	if settings.Int(top, "version", &stated, 1, 1<<30) && stated > configVersion {
		return nil, usagef("%s:%d: version %d needs a later release: this one reads version %d", path, top.LineOf("version"), stated, configVersion)
	}
	// Values are tried on commands that never run.
	commands := slices.DeleteFunc(slices.Clone(Commands().Commands()), func(c *cobra.Command) bool { return c.Flag(configFlag) == nil })
	sections, names := map[string][]configEntry{}, []string{"version"}
	for _, command := range commands {
		if names = append(names, command.Name()); top.Has(command.Name()) {
			sections[command.Name()] = readSection(top.Section(command.Name()), command)
		}
	}
	for _, key := range unknownKeys(top, names) {
		if owners := commandsWithKey(commands, strings.ToLower(key)); owners != nil {
			top.Fail(key, "%s must be indented under its command: %s", key, strings.Join(owners, ", "))
		} else {
			top.Fail(key, "unknown command %q: %s", key, advice(key, names, "the sections are "+strings.Join(names[1:], ", ")))
		}
	}
	if err := document.Finish(); err != nil {
		return nil, usageError{err}
	}
	return sections, nil
}

func readConfigText(path string) ([]byte, error) {
	text, err := smallfile.Read(path, maxConfigBytes)
	if len(text) > maxConfigBytes {
		return nil, usagef("%s is larger than the 1 MiB that a config file may be", path)
	}
	return text, err
}

func readSection(section *settings.Map, command *cobra.Command) (entries []configEntry) {
	keys := configKeys(command)
	for _, key := range keys {
		if !section.Has(key) {
			continue
		}
		if values := readValues(section, key, command.Flag(key)); len(values) > 0 {
			entries = append(entries, configEntry{key, values, section.LineOf(key)})
		}
	}
	for _, key := range unknownKeys(section, keys) {
		if command.Flag(strings.ToLower(key)) != nil {
			section.Fail(key, "--%s counts only on the command line", key)
		} else {
			section.Fail(key, "%s has no option %q: %s", command.Name(), key, advice(key, keys, "see "+command.CommandPath()+" --help"))
		}
	}
	return entries
}

func configKeys(command *cobra.Command) (keys []string) {
	if usage := strings.Fields(command.Use); len(usage) > 1 && !strings.HasPrefix(usage[1], "-") {
		keys = append(keys, inputKey)
	}
	if command.Flag("http") != nil {
		keys = append(keys, tokenKey)
	}
	return append(keys, slices.DeleteFunc(flagNames(command), func(name string) bool {
		return name == configFlag || name == statementFlag
	})...)
}

func unknownKeys(m *settings.Map, known []string) []string {
	return slices.DeleteFunc(m.Keys(), func(key string) bool { return slices.Contains(known, strings.ToLower(key)) })
}

func commandsWithKey(commands []*cobra.Command, key string) (names []string) {
	for _, command := range commands {
		if slices.Contains(configKeys(command), key) {
			names = append(names, command.Name())
		}
	}
	return names
}

// readValues takes a nil flag for the keys that are none.
func readValues(section *settings.Map, key string, flag *pflag.Flag) (values []string) {
	section.Texts(key, &values)
	isSwitch := flag != nil && flag.NoOptDefVal != ""
	switch {
	case key == inputKey || flagType(flag) == "stringSlice":
	case len(values) != 1:
		section.Fail(key, "%s takes one value, and has %d", key, len(values))
		return nil
	case flagType(flag) == "bool" || isSwitch && slices.Contains(yamlBooleans, strings.ToLower(values[0])):
		var on bool
		if !section.Bool(key, &on) || !on && flagType(flag) != "bool" {
			return nil
		}
		if values[0] = "false"; on {
			values[0] = flag.NoOptDefVal
		}
	}
	for i, value := range values {
		values[i] = asTyped(value, flag)
		if flag == nil {
			continue
		}
		if err := flag.Value.Set(values[i]); err != nil {
			section.Fail(key, "%s is %q: %v", key, value, plainValueError(flag, err))
		}
	}
	return values
}

var yamlBooleans = []string{"true", "false", "yes", "no", "on", "off"}

func flagType(flag *pflag.Flag) string {
	if flag == nil {
		return ""
	}
	return flag.Value.Type()
}

func isInteger(flag *pflag.Flag) bool {
	return strings.HasPrefix(strings.TrimPrefix(flagType(flag), "u"), "int")
}

// asTyped does a shell's work on ~/, and keeps a leading zero from meaning octal.
func asTyped(value string, flag *pflag.Flag) string {
	value = strings.TrimSpace(value)
	if number, ok := settings.ParseInt(value); ok && isInteger(flag) {
		return strconv.FormatInt(number, 10)
	}
	if home, err := os.UserHomeDir(); err == nil && strings.HasPrefix(value, "~/") {
		return filepath.Join(home, value[2:])
	}
	return value
}

// plainValueError rewords the errors of package strconv.
func plainValueError(flag *pflag.Flag, err error) error {
	switch {
	case errors.Is(err, strconv.ErrRange):
		return errors.New("out of range")
	case !errors.Is(err, strconv.ErrSyntax):
		return err
	case flagType(flag) == "bool":
		return errors.New("want true or false")
	case strings.HasPrefix(flagType(flag), "uint"):
		return errors.New("want a whole number, 0 or more")
	case isInteger(flag):
		return errors.New("want a whole number")
	}
	return errors.New("want a number, such as 2.5")
}

package main

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

//go:embed manpage_end.roff
var manPageEnd string

// roff keeps hyphens and quotes as they are typed, and text from being taken for a request.
func roff(text string) string {
	text = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "\n.", "\n\\&.").Replace(text)
	if strings.HasPrefix(text, ".") {
		return `\&` + text
	}
	return text
}

// manPage describes every command on one page.
func manPage(root *cobra.Command, version string, date time.Time) []byte {
	var page bytes.Buffer
	fmt.Fprintf(&page, ".TH TRUNKWAVE 1 %s \"trunkwave %s\"\n.nh\n.ad l\n", date.Format(time.DateOnly), roff(version))
	fmt.Fprintf(&page, ".SH NAME\ntrunkwave \\- %s\n", roff(strings.ToLower(root.Short)))
	page.WriteString(".SH SYNOPSIS\n.B trunkwave\n.I COMMAND\n[flags]\n.SH DESCRIPTION\n")
	describe(&page, root)
	page.WriteString(".SH COMMANDS\n")
	for _, command := range root.Commands() {
		if command.IsAvailableCommand() {
			fmt.Fprintf(&page, ".SS %s\n", roff(command.UseLine()))
			describe(&page, command)
		}
	}
	page.WriteString(manPageEnd)
	return page.Bytes()
}

func describe(page *bytes.Buffer, command *cobra.Command) {
	fmt.Fprintf(page, "%s\n", roff(cmp.Or(command.Long, command.Short+".")))
	if command.Example != "" {
		page.WriteString(".PP\n.RS 2\n")
		for line := range strings.Lines(command.Example) {
			fmt.Fprintf(page, "%s\n.br\n", roff(strings.TrimSpace(line)))
		}
		page.WriteString(".RE\n")
	}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(flag)
		page.WriteString(".TP\n")
		if flag.Shorthand != "" {
			fmt.Fprintf(page, `\fB\-%s\fR, `, flag.Shorthand)
		}
		fmt.Fprintf(page, `\fB\-\-%s\fR`, roff(flag.Name))
		switch {
		case value == "":
		case flag.NoOptDefVal != "":
			fmt.Fprintf(page, `[=\fI%s\fR]`, roff(value))
		default:
			fmt.Fprintf(page, ` \fI%s\fR`, roff(value))
		}
		switch flag.DefValue {
		case "", "0", "false", "[]":
		default:
			usage += " (default " + flag.DefValue + ")"
		}
		fmt.Fprintf(page, "\n%s\n", roff(usage))
	})
}

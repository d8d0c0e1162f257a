package lists

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/trunkwave/trunkwave/internal/corpus"
	"github.com/trunkwave/trunkwave/internal/testsignal"
	"github.com/trunkwave/trunkwave/l3"
)

func save(t *testing.T, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "list.csv")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func encoded(e encoding.Encoding, text string) string {
	return testsignal.Must(e.NewEncoder().String(text))
}

func TestChannelMapInEveryForm(t *testing.T) {
	const plain = "Channel,Frequency\n36,455756250\n1054,455981250\n"
	want := map[int]int64{36: 455756250, 1054: 455981250}
	for name, content := range map[string]string{
		"hertz":             plain,
		"no header":         "36,455.75625,a comment\n1054,455.98125",
		"unknown header":    "Kanal;Frequenz\n36;455,75625\n1054;455,98125\n",
		"BOM and CRLF":      "\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"old Mac":           strings.ReplaceAll(plain, "\n", "\r"),
		"UTF-16 with tabs":  encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(plain, ",", "\t")),
		"UTF-16 unmarked":   encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain),
		"title and blanks":  "sep=;\nChannel map 2025;;\n;;\n;FREQ (MHz);LCN\n;455,75625;36\n\n# spare\n;455,98125;1.054\n;;\n",
		"quoted commas":     "lcn,freq\n36, \"455,75625\" \n\"1,054\",\"455,981,250\"\n",
		"units":             "36,455.75625 MHz\n1054,455981.25kHz\n",
		"kilohertz":         "36;455.756,25\n1054;455\u00a0981,25\n",
		"floats":            "36.0,4.5575625E+08\n1.054E+03,455981250.0\n",
		"with the uplink":   "Uplink,Channel No.,Downlink MHz\n445.75625,36,455.75625c\n445.98125,1054,455.98125\n",
		"two lists joined":  plain + plain,
		"full-width digits": "３６,４５５．７５６２５\n=\"1054\",455.98125\n",
	} {
		if got, err := ReadChannelMap(save(t, content)); err != nil || !maps.Equal(got, want) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestBadChannelMapIsNamedByLine(t *testing.T) {
	for content, want := range map[string]string{
		"ch,freq\n1,455.1\n\nx,455.2\n":       `:4: "x" is not a channel number`,
		"3x,455.1\n4,455.2\n":                 `:1: "3x" is not a channel number`,
		"ch,freq\n#REF!,455.1\n":              `:2: "#REF!" is not a channel number`,
		"1,12\n":                              `:1: "12" is not a frequency`,
		"ch,freq\n1,NaN\n":                    `:2: "NaN" is not a frequency`,
		"ch,freq\n1\n":                        ":2: channel 1 has no frequency",
		"ch,freq\n1,455,75625\n":              ":2: a comma splits the frequency 455,75625",
		"1,4.56E+08\n":                        ":1: the spreadsheet has rounded",
		"1,455.1\n1,455.2\n":                  ":2: channel 1 has another frequency on line 1",
		"1,455.1,\"open\n2,455.2\n":           ":1: a quotation mark",
		"1,455.1,5\" x\n2,455.2,\"a\n3,456\n": ":1: a quotation mark",
		"":                                    ": it has no rows",
		"PK\x03\x04":                          ": it is a spreadsheet's own file",
		"Site Dec,Description,Frequencies\n":  ": a list of sites",
	} {
		path := save(t, content)
		if _, err := ReadChannelMap(path); err == nil || !strings.HasPrefix(err.Error(), path+want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestTalkgroupsInEveryForm(t *testing.T) {
	const radioReference = "Decimal,Hex,Alpha Tag,Mode,Description,Tag,Category\r\n1201,4b1,Nîmes 1,DE,\"Fire, north\",Fire,City\r\n"
	full := Talkgroup{Name: "Nîmes 1", Description: "Fire, north", Tag: "Fire", Category: "City", Encrypted: true}
	named := Talkgroup{Name: "Nîmes 1"}
	for content, want := range map[string]Talkgroup{
		"\uFEFF" + radioReference: full,
		encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), radioReference):                       full,
		"Export;\n\nCATEGORY;tag;Description;Mode;alpha_tag;DEC\nCity;Fire;Fire, north;DE;Nîmes 1;1.201\n": full,
		"1201,4B1,DE,Nîmes 1,\"Fire, north\",Fire,City,1\n":                                                full,
		"DEC,Mode(A- Allow, B - Block),Name of Group,Tag (keep)\n1201,B,Nîmes 1,Fire\n":                    {Name: "Nîmes 1", Tag: "Fire", Blocked: true},
		"any words\n1201,A,Nîmes 1,Fire\n":                                                                 {Name: "Nîmes 1", Tag: "Fire"},
		"Decimal,Mode,Description,Priority\n1201,De,North,-1\n":                                            {Name: "North", Description: "North", Blocked: true},
		"1201,Ni\u0302mes 1\n":                       named,
		"Hex,Name\n4B1,Nîmes 1\n":                    named,
		"id,name\n1200-1299,Nîmes 1\n":               named,
		"id,name\n1200-1299,Other\n0/1201,Nîmes 1\n": named,
		"id,name\n1201,The 5\" hose\n7,x\n":          {Name: `The 5" hose`},
	} {
		l, err := ReadTalkgroups(save(t, content), nil)
		if err != nil || l.Find(1201) == nil || *l.Find(1201) != want || l.Find(1300) != nil || l.Warnings != nil {
			t.Errorf("%q: %+v, %v", content, l.Find(1201), err)
		}
	}
}

func TestTalkgroupDoubtsAreWarnings(t *testing.T) {
	for _, c := range []struct {
		content, codePage, name, warning string
	}{
		{encoded(charmap.Windows1252, "2,Bus\n1,Nîmes\n"), "", "Nîmes", `:2: it is not Unicode, and as Windows-1252 this row has "Nîmes"`},
		{"1,Nîmes Hérault caf\xe9\n", "", "Nîmes Hérault café", ":1: it is not Unicode"},
		{encoded(charmap.Windows1251, "1,Пожар\n"), "cp1251", "Пожар", ""},
		{encoded(charmap.CodePage850, "1,Nîmes\n"), "CP850", "Nîmes", ""},
		{"1,First\n1,Second\n", "", "First", ":2: talkgroup 1 is listed again"},
	} {
		var codePage encoding.Encoding
		if c.codePage != "" {
			codePage = testsignal.Must(ParseEncoding(c.codePage))
		}
		l := testsignal.Must(ReadTalkgroups(save(t, c.content), codePage))
		if warnings := strings.Join(l.Warnings, "\n"); l.Find(1).Name != c.name || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%q: %q, with warnings %q", c.content, l.Find(1).Name, warnings)
		}
	}
}

func TestBadTalkgroupIsNamedByLine(t *testing.T) {
	for content, want := range map[string]string{
		"id,name\n1,a\n-2,b\n":      `:3: "-2" is not`,
		"id,name\n1.68E+07,a\n":     `:2: "1.68E+07" is not`,
		"id,name\n200/1,a\n":        `:2: "200/1" is not`,
		"36,455756250\n54,455.98\n": ": no column holds names",
		"id,name\n":                 ": it has no rows",
	} {
		path := save(t, content)
		if _, err := ReadTalkgroups(path, nil); err == nil || !strings.HasPrefix(err.Error(), path+want) {
			t.Errorf("%q: got %v, want %s", content, err, want)
		}
	}
}

func TestOnlyGroupsAreNamed(t *testing.T) {
	l := testsignal.Must(ReadTalkgroups(save(t, "12/246,Depot\n"), nil))
	target := l3.Some[int64](12<<13 | 246)
	for e, want := range map[l3.Event]bool{
		&l3.Call{CallInfo: l3.CallInfo{Target: target, Group: true}}:                            true,
		&l3.Call{CallInfo: l3.CallInfo{Target: target}}:                                         false,
		&l3.Call{Header: l3.Header{Protocol: "mpt1327"}, CallInfo: l3.CallInfo{Target: target}}: true,
		&l3.Message{Target: target, Group: true}:                                                true,
		&l3.Carrier{}:                                                                           false,
	} {
		if got := l.Target(e) != nil; got != want {
			t.Errorf("%+v: named is %v", e, got)
		}
	}
}

func TestListsOfOtherPrograms(t *testing.T) {
	path := func(name string) string { return corpus.Path(t, "formats/"+name) }
	dmr := testsignal.Must(ReadChannelMap(path("dmr_t3_chan.csv")))
	if !maps.Equal(dmr, map[int]int64{999: 456318750, 36: 455756250, 54: 455981250, 81: 456318750}) {
		t.Errorf("DMR: %v", dmr)
	}
	if nxdn := testsignal.Must(ReadChannelMap(path("nxdn_chan_map.csv"))); len(nxdn) != 7 || nxdn[141] != 423862500 || nxdn[302] != 423287500 {
		t.Errorf("NXDN: %v", nxdn)
	}
	groups := testsignal.Must(ReadTalkgroups(path("group.csv"), nil))
	if groups.Len() != 4 || !groups.Find(100).Blocked || groups.Find(929).Blocked || !groups.Find(22033).Encrypted ||
		*groups.Find(1449) != (Talkgroup{Name: "Fire Dispatch", Tag: "Fire"}) {
		t.Errorf("dsd-fme's groups: %d, with %+v", groups.Len(), groups.Find(1449))
	}
	recorder := testsignal.Must(ReadTalkgroups(path("talkgroups.csv"), nil))
	encrypted := 0
	for _, group := range recorder.byID {
		if group.Encrypted {
			encrypted++
		}
	}
	if bareE := strings.Count(string(corpus.Read(t, "formats/talkgroups.csv")), ",E,"); recorder.Len() != 135 ||
		recorder.Find(101).Name != "DCFD 01 Disp" || encrypted != bareE {
		t.Errorf("trunk-recorder's: %d, %d of %d encrypted, with %+v", recorder.Len(), encrypted, bareE, recorder.Find(101))
	}
}

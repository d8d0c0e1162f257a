package hw

import (
	"archive/tar"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

func isTar(in *input) bool {
	const magicAt = 257
	return in.has(magicAt, "ustar")
}

// nextMember leaves the input at the content of the next regular file in a tar archive.
func nextMember(in *input) (name string, content extent, err error) {
	for archive := tar.NewReader(in); ; {
		header, err := archive.Next()
		if isEnd(err) {
			return "", content, io.EOF
		} else if err != nil {
			return "", content, fmt.Errorf("the archive is damaged: %w", withoutPath(err))
		}
		if header.Typeflag == tar.TypeGNUSparse || header.PAXRecords["GNU.sparse.major"] != "" {
			return "", content, fmt.Errorf("%q is stored as a sparse file: unpack the archive first", header.Name)
		}
		// macOS adds a ._ file of its own beside each.
		if header.Typeflag == tar.TypeReg && !strings.HasPrefix(path.Base(header.Name), "._") {
			return path.Clean(header.Name), extent{offset: in.at, size: min(header.Size, unbounded)}, nil
		}
	}
}

// describeCoco describes URH's archive, whose first member holds the samples.
func describeCoco(d *description, in *input) error {
	name, content, err := nextMember(in)
	if isEnd(err) {
		return errors.New("the archive is empty")
	}
	d.extents = []extent{content}
	d.offerFormat(parseName(path.Base(name)).format, fromName)
	d.offerFormat(CF32, fromName)
	return err
}

// sigmfMembers is the content of a SigMF archive.
type sigmfMembers struct {
	// stems name the recordings, in order.
	stems []string
	texts map[string][]byte
	// files has the other members, by their names in lower case.
	files map[string]extent
}

func listArchive(in *input) (*sigmfMembers, error) {
	members := &sigmfMembers{texts: map[string][]byte{}, files: map[string]extent{}}
	for count, room := 0, maxMetadataBytes; ; count++ {
		name, content, err := nextMember(in)
		stem, extension := splitExtension(name)
		switch room -= len(name); {
		case isEnd(err):
			return members, nil
		case err != nil:
			return nil, err
		case count == maxArchiveMembers:
			return nil, fmt.Errorf("the archive has more than %d files: unpack it first", maxArchiveMembers)
		case room < 0, extension == sigmfMetaExtension && content.size > int64(room):
			return nil, fmt.Errorf("%w: unpack it first", errLargeMetadata)
		case extension != sigmfMetaExtension:
			members.files[strings.ToLower(name)] = content
		default:
			if _, repeated := members.texts[stem]; !repeated {
				members.stems = append(members.stems, stem)
			}
			if members.texts[stem], err = readText(io.LimitReader(in, content.size), room); err != nil {
				return nil, err
			}
			room -= len(members.texts[stem])
		}
		if err := in.seek(content.offset + content.size + -content.size&(tarBlock-1)); err != nil {
			return nil, err
		}
	}
}

func describeArchive(in *input, options Options) (found []*description, err error) {
	if in.storedSize == 0 {
		return nil, errors.New("an archive cannot be read from a pipe: give the file's name")
	}
	members, err := listArchive(in)
	if err != nil {
		return nil, err
	}
	captures := 0
	for _, stem := range members.stems {
		var m sigmfMeta
		if err := parseJSON(members.texts[stem], &m); err != nil {
			return nil, fmt.Errorf("%q: %w", stem+sigmfMetaExtension, err)
		}
		if captures += len(m.Captures); captures > maxEntries {
			return nil, fmt.Errorf("%w: unpack it first", errManyEntries)
		}
		dataName := stem + sigmfDataExtension
		if m.Global.Dataset != "" {
			dataName = path.Join(path.Dir(stem), m.Global.Dataset)
		}
		content, ok := members.files[strings.ToLower(dataName)]
		if !ok && m.Global.MetadataOnly {
			continue
		} else if !ok {
			return nil, fmt.Errorf("the archive has no %q", dataName)
		}
		d := newDescription(options)
		if d.inArchive = true; in.isPlainFile() && content.offset+content.size > in.storedSize {
			d.warnf("the archive is cut short inside %q", dataName)
			content.size = in.storedSize - content.offset
		}
		if err := m.describe(d, content); err != nil {
			return nil, fmt.Errorf("%q: %w", stem+sigmfMetaExtension, err)
		}
		parseName(path.Base(dataName)).describe(d)
		found = append(found, d)
	}
	if len(found) == 0 {
		return nil, errors.New("it is a tar archive with no SigMF recording in it: unpack it first")
	}
	return found, nil
}

package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"

	"github.com/trunkwave/trunkwave/internal/history"
)

// listing makes an endpoint of one of the history's queries.
func listing[T any](query func(context.Context, history.Filter) (history.Page[T], error)) endpoint {
	return func(r *http.Request) (any, error) {
		filter, err := parseFilter(r)
		if err != nil {
			return nil, err
		}
		return query(r.Context(), filter)
	}
}

func (c *Console) counts(r *http.Request) (any, error) { return c.options.History.Counts(r.Context()) }

func (c *Console) receivers(r *http.Request) (any, error) {
	receivers, err := c.options.History.Receivers(r.Context())
	return history.Page[history.Receiver]{Items: append([]history.Receiver{}, receivers...)}, err
}

func (c *Console) calls(ctx context.Context, filter history.Filter) (history.Page[history.Call], error) {
	page, err := c.options.History.Calls(ctx, filter)
	for i, call := range page.Items {
		page.Items[i] = withAudioRoute(call)
	}
	return page, err
}

func (c *Console) call(r *http.Request) (any, error) {
	call, err := c.callIn(r)
	return withAudioRoute(call), err
}

// withAudioRoute gives a client the way to a recording in place of its file's path.
func withAudioRoute(call history.Call) history.Call {
	if call.Audio != "" {
		call.Audio = fmt.Sprintf("%scalls/%d/audio", apiRoot, call.ID)
	}
	return call
}

func (c *Console) callIn(r *http.Request) (history.Call, error) {
	id, err := wholeNumber("the call", r.PathValue("call"))
	if err != nil {
		return history.Call{}, err
	}
	call, err := c.options.History.Call(r.Context(), id)
	if errors.Is(err, history.ErrNotFound) {
		err = notFound("there is no call %d", id)
	}
	return call, err
}

func (c *Console) serveAudio(w http.ResponseWriter, r *http.Request) {
	call, err := c.callIn(r)
	var file *os.File
	if err == nil {
		file, err = openAudio(call)
	}
	if err != nil {
		writeError(w, err)
		return
	}
	defer file.Close()
	w.Header().Set("Content-Type", "audio/wav")
	w.Header().Set("Content-Disposition", fmt.Sprintf("inline; filename=call%d.wav", call.ID))
	http.ServeContent(w, r, "", call.End, file)
}

// openAudio opens only a WAV file, since a history from elsewhere could name any path.
func openAudio(call history.Call) (*os.File, error) {
	if call.Audio == "" {
		return nil, notFound("call %d was not recorded", call.ID)
	}
	missing := notFound("the recording of call %d, %s, is gone or is not a WAV file", call.ID, filepath.Base(call.Audio))
	if info, err := os.Stat(call.Audio); err != nil || !info.Mode().IsRegular() {
		return nil, missing
	}
	file, err := os.Open(call.Audio)
	if err != nil {
		return nil, err
	}
	var header [12]byte
	if _, err := io.ReadFull(file, header[:]); err != nil || string(header[:4]) != "RIFF" || string(header[8:]) != "WAVE" {
		file.Close()
		return nil, missing
	}
	return file, nil
}

func (c *Console) serveCSV(w http.ResponseWriter, r *http.Request) {
	filter, err := parseFilter(r)
	if err != nil {
		writeError(w, err)
		return
	}
	w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	w.Header().Set("Content-Disposition", "attachment; filename=calls.csv")
	if c.options.History.WriteCSV(r.Context(), w, filter) != nil {
		// Breaking the connection is the only way left to say that the file is not whole.
		panic(http.ErrAbortHandler)
	}
}

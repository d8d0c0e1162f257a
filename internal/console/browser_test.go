package console

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/trunkwave/trunkwave/internal/corpus"
)

// patience allows for a loaded machine. Only a failure waits for so long.
const patience = 2 * time.Minute

// tab is a page in headless Chromium. Its test fails on any error that the page logs.
type tab struct {
	t   *testing.T
	ctx context.Context
}

func findChromium(t *testing.T) string {
	t.Helper()
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	corpus.Missing(t, "chromium on the PATH, or its path in CHROMIUM")
	return ""
}

func openTab(t *testing.T, url string) *tab {
	t.Helper()
	if testing.Short() {
		t.Skip("a browser is slow to start")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findChromium(t)), chromedp.DisableGPU, chromedp.WSURLReadTimeout(patience),
		chromedp.Flag("disable-background-networking", true), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // or it would not start
	}
	ctx, stop := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	messages, logged := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(logged)
		for message, err := range messages {
			// The network's errors are refusals, which the page handles.
			if err == nil && message.Source != "network" && (message.IsException() || message.Type == "error" || message.Type == "warning") {
				t.Errorf("the page logged: %s", message)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		stop()
		<-logged
	})
	b := &tab{t, ctx}
	b.do(chromedp.EmulateViewport(1440, 900), chromedp.Navigate(url))
	return b
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func (b *tab) evaluate(expression string) string {
	b.t.Helper()
	text, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		b.t.Fatalf("%s: %v", expression, err)
	}
	return text
}

// await polls from outside, since the page's policy forbids code made from text.
func (b *tab) await(condition string) {
	b.t.Helper()
	for start := time.Now(); b.evaluate("Boolean("+condition+")") != "true"; time.Sleep(100 * time.Millisecond) {
		if time.Since(start) > patience {
			b.t.Fatalf("it is still not so that %s. The page says:\n%.1500s", condition, b.evaluate("document.body.innerText"))
		}
	}
}

// see waits for an element with some text.
func (b *tab) see(selector, text string) {
	b.t.Helper()
	b.await(fmt.Sprintf("[...document.querySelectorAll(%q)].some((e) => e.checkVisibility() && e.textContent.includes(%q))", selector, text))
}

func (b *tab) count(selector string, want int) {
	b.t.Helper()
	b.await(fmt.Sprintf("document.querySelectorAll(%q).length === %d", selector, want))
}

func (b *tab) click(selector string) {
	b.t.Helper()
	b.await(fmt.Sprintf("document.querySelector(%q)?.dispatchEvent(new MouseEvent('click', {bubbles: true})) !== undefined", selector))
}

func (b *tab) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

// search takes the shortcut to the search box. A key that is sent from outside is typed
// even if the page has handled it, so the words replace it.
func (b *tab) search(words string) {
	b.t.Helper()
	b.press("/")
	b.evaluate("document.activeElement.select()")
	b.press(words)
}

// seeDrawing waits for a canvas to hold more colours than its rules and background.
func (b *tab) seeDrawing(selector string) {
	b.t.Helper()
	// It reads a copy, as Chromium warns of a canvas that is read often.
	b.await(fmt.Sprintf(`((canvas) => {
		if (!canvas?.width) return false;
		const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
		copy.drawImage(canvas, 0, 0);
		return new Set(new Uint32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer)).size > 20;
	})(document.querySelector(%q))`, selector))
}

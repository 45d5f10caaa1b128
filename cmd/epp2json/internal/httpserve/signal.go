package httpserve

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
)

// UntilSignal returns a context that the first SIGINT or SIGTERM cancels. A
// second signal ends the process at once, for a user who will not wait.
func UntilSignal(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

// reloadOnHangup calls every function for each SIGHUP, until stop is called.
func reloadOnHangup(log *slog.Logger, reloads []func() error) (stop func()) {
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	go func() {
		for range hangups {
			var failed error
			for _, reload := range reloads {
				failed = errors.Join(failed, reload())
			}
			if failed != nil {
				log.Error("a file was not reloaded, so what was read from it before stays in use", "error", failed)
			} else {
				log.Info("reloaded")
			}
		}
	}()
	return func() {
		signal.Stop(hangups)
		close(hangups)
	}
}

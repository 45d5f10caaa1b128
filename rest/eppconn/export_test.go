package eppconn

import "time"

// Hurry shortens the window of CommandsPerMinute and the memory of a refusal. It must come before the first command.
func (p *Pool) Hurry(d time.Duration) {
	p.pacer.mu.Lock()
	defer p.pacer.mu.Unlock()
	p.pacer.window, p.refusalMemory = d, d
}

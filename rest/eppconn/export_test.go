package eppconn

import "time"

// Hurry sets the window of CommandsPerMinute and the memories of a refusal and of a Ping. It must come before the first command.
func (p *Pool) Hurry(d time.Duration) {
	p.pacer.mu.Lock()
	defer p.pacer.mu.Unlock()
	p.pacer.window, p.refusalMemory, p.pingMemory = d, d, d
}

// ForgetGreeting makes the latest greeting count as old.
func (p *Pool) ForgetGreeting() { p.greeting.Store(nil) }

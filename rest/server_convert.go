package rest

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/epp2json/epp2json/convert"
	"github.com/epp2json/epp2json/internal/eppmsg"
	"github.com/epp2json/epp2json/internal/eppmsg/fit"
	"github.com/epp2json/epp2json/internal/lex/fault"
	"github.com/epp2json/epp2json/schema"
)

// A form is a shape of JSON.
type form struct {
	whole, redacting *convert.Converter
	envelope         string // a namespace that is written as RFC 5730's, since the stable form has one name for each
}

func (f form) convert(c *convert.Converter, xml []byte) ([]byte, error) {
	if f.envelope != "" {
		xml = eppmsg.Rename(xml, f.envelope, eppmsg.Namespace)
	}
	return c.AppendJSON(make([]byte, 0, len(xml)), xml)
}

func (f form) json(xml []byte) ([]byte, error)         { return f.convert(f.whole, xml) }
func (f form) redactedJSON(xml []byte) ([]byte, error) { return f.convert(f.redacting, xml) }

func (h *Handler) setConverters(o Options) (err error) {
	h.schema = cmp.Or(o.Schema, schema.EPP())
	size := max(h.maxSize, convert.DefaultMaxSize)
	registry := fit.Options{Schema: h.schema, Namespace: o.Namespace, SkipValidation: o.SkipValidation, MaxSize: size, Warn: h.warnOnce}
	for _, c := range o.Collections {
		registry.Collections = append(registry.Collections, fit.Collection(c))
	}
	for _, a := range o.AddExtensions {
		registry.Additions = append(registry.Additions, fit.Addition(a))
	}
	if h.registry, err = fit.New(registry); err != nil {
		return fmt.Errorf("rest: %w", err)
	}

	converter := func(stable, redact bool) *convert.Converter {
		o := convert.Options{Schema: h.registry.Schema, MaxSize: size, Stable: stable, Redact: redact}
		if stable {
			o.Warn = h.warnOnce
		}
		c, bad := convert.New(o)
		err = cmp.Or(err, bad)
		return c
	}
	h.converter = converter(false, false)
	h.stable = form{converter(true, false), converter(true, true), o.Namespace}
	if h.usual = h.stable; !o.Stable {
		h.usual = form{whole: h.converter, redacting: converter(false, true)}
	}
	return err
}

// warnOnce tells the operator of a namespace whose elements cannot be ordered or shaped.
func (h *Handler) warnOnce(w *schema.Error) {
	if errors.Is(w, fault.ErrNoSchema) && h.warned.First(w.Message) {
		h.logger.Warn("a namespace has no schema", "warning", fault.ForCommandLine(w.Message))
	}
}

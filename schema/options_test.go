package schema_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/epp2json/epp2json/internal/xsd/grammar"
	"github.com/epp2json/epp2json/internal/xsd/pack"
	"github.com/epp2json/epp2json/schema"
)

func withPacks(t *testing.T, names ...string) *schema.Set {
	t.Helper()
	set, err := schema.New(schema.Options{With: names})
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func (f files) fs() fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, text := range f {
		fsys[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return fsys
}

func TestEachPackAddsItsOwnNamespaces(t *testing.T) {
	for _, name := range append(pack.Names(), "") {
		g := (*grammar.Grammar)(withPacks(t, strings.Fields(name+" "+name)...))
		for _, ns := range pack.Namespaces {
			if has := g.Namespace([]byte(ns.URI)) != nil; has != (ns.Pack == name) {
				t.Errorf("with %q: has %s: %v", name, ns.URI, has)
			}
		}
		if uri := g.Prefixed([]byte("fee")).URI; uri != "urn:ietf:params:xml:ns:epp:fee-1.0" {
			t.Errorf("with %q, fee: stands for %s", name, uri)
		}
	}
	if _, err := schema.New(schema.Options{With: []string{"fees"}}); err == nil || !strings.Contains(err.Error(), "fee, idn, verisign, escrow") {
		t.Errorf("an unknown pack gives %v", err)
	}
}

func TestPacksAndFilesCombine(t *testing.T) {
	o := schema.Options{XSD: []string{"."}, FS: files{
		"a.xsd":   xsdOf(`<element name="r" xmlns:f="urn:ietf:params:xml:ns:fee-0.6" type="f:currencyType"/>`),
		"idn.xsd": xsdFor("urn:ietf:params:xml:ns:idn-1.0", `<element name="data" type="int"/>`),
	}.fs()}
	if _, err := schema.New(o); err == nil || !strings.Contains(err.Error(), "--with fee") {
		t.Errorf("without the pack: %v", err)
	}
	o.With = []string{"fee", "idn"}
	set, err := schema.New(o)
	if err != nil {
		t.Fatal(err)
	}
	expectVerdicts(t, set, map[string]bool{`{"t:r": "EUR"}`: true, `{"t:r": "euro"}`: false, `{"idn:data": 1}`: true, `{"idn:data": {"idn:table": "de"}}`: false})
}

func TestRivalsWarn(t *testing.T) {
	text, number := xsdOf(`<element name="r" type="string"/>`), xsdOf(`<element name="r" type="int"/>`)
	respelt := `<x:schema xmlns:x="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified" targetNamespace="urn:t">
		<!-- a copy --> <x:element type="x:string" name="r"><x:annotation/></x:element></x:schema>`
	for name, tt := range map[string]struct {
		files       files
		paths, want string
	}{
		"other content": {files{"a.xsd": text, "b.xsd": text, "c.xsd": number}, ".", `c.xsd is used for namespace "urn:t" in place of a.xsd, b.xsd,`},
		"other form":    {files{"a.xsd": text, "b.xsd": strings.Replace(text, `"qualified"`, `"unqualified"`, 1)}, ".", "b.xsd is used"},
		"later folder":  {files{"a/r.xsd": text, "b/r.xsd": number}, "b a", "a/r.xsd is used"},
		"same content":  {files{"a.xsd": text, "b.xsd": respelt}, ".", ""},
		"other names":   {files{"a.xsd": text, "b.xsd": xsdOf(`<element name="s"/>`)}, ".", ""},
		"named last":    {files{"a.xsd": text, "b.xsd": number}, ". a.xsd", ""},
	} {
		var got []string
		_, err := schema.New(schema.Options{FS: tt.files.fs(), XSD: strings.Fields(tt.paths), Warn: func(m string) { got = append(got, m) }})
		if all := strings.Join(got, "\n"); err != nil || len(got) != min(len(tt.want), 1) || !strings.HasPrefix(all, tt.want) {
			t.Errorf("%s: got %q and %v, want %q", name, got, err, tt.want)
		}
	}
}

func TestEachBrokenFileIsReportedOnce(t *testing.T) {
	for _, tt := range []struct {
		files files
		want  []string
	}{
		{files{
			"a.xsd": "<schema", "b.xsd": "PK\x03\x04", "c.xsd": xsdFor("urn:c", `<redefine/><notation/>`),
			"d.xsd": xsdFor("urn:d", `<import namespace="urn:a" schemaLocation="a.xsd"/><element name="r"/>`),
			"e.xsd": xsdFor("urn:e", `<include schemaLocation="gone.xsd"/>`),
		}, []string{"a.xsd:1:", "b.xsd: this is a ZIP archive; unpack", "e.xsd:2:", "c.xsd:2:"}},
		{files{
			"a.xsd": xsdFor("urn:a", `<element name="r" type="t:x"/><element name="s" type="t:y"/>`),
			"b.xsd": xsdFor("urn:b", `<element name="r" type="t:x"/>`),
		}, []string{"a.xsd:2:", "b.xsd:2:"}},
		{files{"xsd.zip": "PK\x03\x04"}, []string{".: the folder holds no .xsd file; unpack xsd.zip"}},
	} {
		_, err := tt.files.load()
		if err == nil {
			t.Fatalf("no error, want %q", tt.want)
		}
		lines := strings.Split(err.Error(), "\n")
		for i, want := range tt.want {
			if len(lines) != len(tt.want) || !strings.HasPrefix(lines[i], want) {
				t.Fatalf("got\n%v\nwant %q", err, tt.want)
			}
		}
	}
}

func TestLinksToFolders(t *testing.T) {
	dir := t.TempDir()
	writeTo(t, filepath.Join(dir, "elsewhere", "a.xsd"), xsdOf(`<element name="r"/>`))
	writeTo(t, filepath.Join(dir, "xsd", "notes.txt"), "")
	for link, target := range map[string]string{"xsd/there": "../elsewhere", "elsewhere/back": "../xsd", "xsd/self": ".", "xsd/dangling": "gone"} {
		if err := os.Symlink(target, filepath.Join(dir, link)); err != nil {
			t.Skip(err)
		}
	}
	set, err := schema.Load(filepath.Join(dir, "xsd"))
	if err != nil {
		t.Fatal(err)
	}
	expectVerdicts(t, set, map[string]bool{`<r xmlns="urn:t"/>`: true})

	// This file system cannot tell that a folder has been seen.
	link := &fstest.MapFile{Mode: fs.ModeSymlink, Data: []byte("../d")}
	if _, err := schema.LoadFS(fstest.MapFS{"d/a": link, "d/b": link}); err == nil || !strings.Contains(err.Error(), "links") {
		t.Errorf("an endless cycle gives %v", err)
	}
}

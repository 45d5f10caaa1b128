//go:build native

// The native peers: pugixml with a seven-rule writer, and simdjson with an XML writer. They are written for speed.
// Neither checks names or characters, knows a schema, or orders elements.

#include "native.h"

#include <algorithm>
#include <cstring>
#include <string_view>
#include <vector>

#include <pugixml.hpp>
#include <simdjson.h>

namespace {

using std::string_view;
using simdjson::dom::element;
using simdjson::dom::element_type;

// The output has room for the worst case of its message, so no write checks for room.
std::vector<char> output, input;
char *out;

void start(size_t size) {
	if (output.size() < 8 * size + 4096) output.resize(8 * size + 4096);
	out = output.data();
}

inline void put(char c) { *out++ = c; }
inline void put(string_view s) {
	memcpy(out, s.data(), s.size());
	out += s.size();
}

inline bool isSpace(char c) { return c == ' ' || c == '\n' || c == '\t' || c == '\r'; }

string_view trimmed(string_view s) {
	while (!s.empty() && isSpace(s.front())) s.remove_prefix(1);
	while (!s.empty() && isSpace(s.back())) s.remove_suffix(1);
	return s;
}

void putJSONString(string_view s) {
	char *p = out;
	*p++ = '"';
	for (unsigned char c : s) {
		if (c >= ' ' && c != '"' && c != '\\') {
			*p++ = c;
		} else {
			*p++ = '\\';
			*p++ = c == '\n' ? 'n' : c == '\t' ? 't' : c == '\r' ? 'r' : c;
		}
	}
	*p++ = '"';
	out = p;
}

// written holds the repeated names of each open element.
std::vector<const char *> written;

void putJSONValue(pugi::xml_node node);

void putJSONChildren(pugi::xml_node first) {
	size_t mark = written.size();
	for (auto child = first; child; child = child.next_sibling()) {
		const char *name = child.name();
		auto same = [name](const char *other) { return strcmp(name, other) == 0; };
		if (!*name || std::any_of(written.begin() + mark, written.end(), same)) continue;
		put('"'), put(name), put("\":");
		if (child.next_sibling(name)) {
			written.push_back(name);
			put('[');
			for (auto item = child; item; item = item.next_sibling(name)) putJSONValue(item), put(',');
			out[-1] = ']';
		} else {
			putJSONValue(child);
		}
		put(',');
	}
	written.resize(mark);
}

void putJSONValue(pugi::xml_node node) {
	auto first = node.first_child();
	auto attribute = node.first_attribute();
	if (!attribute && !first) return put("null");
	if (!attribute && !*first.name() && !first.next_sibling()) return putJSONString(trimmed(first.value()));

	put('{');
	for (; attribute; attribute = attribute.next_attribute()) {
		put("\"@"), put(attribute.name()), put("\":"), putJSONString(attribute.value()), put(',');
	}
	putJSONChildren(first);
	int texts = 0;
	for (auto child = first; child; child = child.next_sibling()) texts += !*child.name();
	if (texts > 0) {
		put(texts > 1 ? "\"#text\":[" : "\"#text\":");
		for (auto child = first; child; child = child.next_sibling()) {
			if (!*child.name()) putJSONString(trimmed(child.value())), put(',');
		}
		if (texts > 1) out[-1] = ']', put(',');
	}
	out[-1] = '}';
}

void putXMLText(string_view s) {
	char *p = out;
	for (char c : s) {
		if (c != '&' && c != '<' && c != '>' && c != '"') {
			*p++ = c;
		} else {
			p = stpcpy(p, c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&quot;");
		}
	}
	out = p;
}

void putXMLElement(string_view name, element value) {
	if (value.type() == element_type::ARRAY) {
		simdjson::dom::array items = value.get_array().value_unsafe();
		for (element item : items) putXMLElement(name, item);
		return;
	}
	if (name == "#text") return putXMLText(value.get_string().value_unsafe());

	put('<'), put(name);
	bool open = false;
	if (value.type() == element_type::STRING) {
		open = true;
		put('>'), putXMLText(value.get_string().value_unsafe());
	} else if (value.type() == element_type::OBJECT) {
		// Attributes come first, as they do in the JSON that it is given.
		simdjson::dom::object members = value.get_object().value_unsafe();
		for (auto [key, member] : members) {
			if (key[0] == '@') {
				put(' '), put(key.substr(1)), put("=\""), putXMLText(member.get_string().value_unsafe()), put('"');
				continue;
			}
			if (!open) put('>');
			open = true;
			putXMLElement(key, member);
		}
	}
	if (open) put("</"), put(name), put('>');
	else put("/>");
}

pugi::xml_document document;
simdjson::dom::parser parser;

bool run(job which, const char *message, size_t size) {
	start(size);
	if (which == PARSE_XML || which == XML_TO_JSON) {
		input.assign(message, message + size); // pugixml parses in place
		if (!document.load_buffer_inplace(input.data(), size, pugi::parse_default, pugi::encoding_utf8)) return false;
		if (which == XML_TO_JSON) put('{'), putJSONChildren(document.first_child()), out[-1] = '}';
		return true;
	}
	simdjson::dom::object root;
	if (parser.parse(message, size, false).get(root)) return false;
	if (which == JSON_TO_XML) {
		put(R"(<?xml version="1.0" encoding="UTF-8"?>)");
		for (auto [name, value] : root) putXMLElement(name, value);
	}
	return true;
}

} // namespace

static_assert(PADDING >= simdjson::SIMDJSON_PADDING);

int native_pass(job which, const char *messages, const size_t *ends, int count) {
	int refused = 0;
	for (size_t i = 0, from = 0; i < size_t(count); from = ends[i++]) refused += !run(which, messages + from, ends[i] - from);
	return refused;
}

const char *native_output(size_t *size) {
	*size = out - output.data();
	return output.data();
}

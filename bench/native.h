#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum { PARSE_XML, XML_TO_JSON, PARSE_JSON, JSON_TO_XML } job;

// PADDING bytes must follow the last message, since simdjson reads ahead.
enum { PADDING = 64 };

// native_pass does a job on messages that lie end to end, and returns how many it refused.
int native_pass(job which, const char *messages, const size_t *ends, int count);

// native_output returns what the last message became.
const char *native_output(size_t *size);

#ifdef __cplusplus
}
#endif

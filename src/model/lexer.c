#include "model/lexer.h"

#include <string.h>

#include "base/text.h"

static const char *const greek_names[] = {"alpha", "beta",  "gamma", "delta", "epsilon", "zeta",
                                          "eta",   "theta", "iota",  "kappa", "lambda",  "mu",
                                          "nu",    "xi",    "pi",    "rho",   "sigma",   "tau",
                                          "phi",   "chi",   "psi",   "omega", "Lambda",  NULL};
static const char *const greek_letters[] = {"α", "β", "γ", "δ", "ε", "ζ", "η", "θ",
                                            "ι", "κ", "λ", "μ", "ν", "ξ", "π", "ρ",
                                            "σ", "τ", "φ", "χ", "ψ", "ω", "Λ", NULL};

const char *brote_lexer_get_greek(const char *name) {
  const int index = brote_text_index(name, greek_names);
  return index < 0 ? NULL : greek_letters[index];
}

const char *brote_lexer_get_greek_name(const char *letter) {
  const int index = brote_text_index(letter, greek_letters);
  return index < 0 ? NULL : greek_names[index];
}

char *brote_lexer_dup_glyph(const char *name) {
  static const char plain[] = "0123456789aehijklmnoprstuvx";
  static const char lowered[] = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ";
  g_autofree char *stem = g_strndup(name, strcspn(name, "_0123456789"));
  const char *greek = brote_lexer_get_greek(stem);
  const char *tail = name + strlen(stem);
  const char *index = tail + (*tail == '_');
  GString *glyph = g_string_new(greek ? greek : stem);
  if (*stem && *index && strlen(index) <= 2 && !index[strspn(index, plain)]) {
    for (; *index; index++)
      g_string_append_unichar(
          glyph, g_utf8_get_char(g_utf8_offset_to_pointer(lowered, strchr(plain, *index) - plain)));
  } else {
    g_string_append(glyph, tail);
  }
  return g_string_free(glyph, FALSE);
}

static const char *skip_number(const char *p) {
  p += strspn(p, "0123456789.");
  if (*p != 'e' && *p != 'E')
    return p;
  const char *exponent = p + 1 + (p[1] == '+' || p[1] == '-');
  return g_ascii_isdigit(*exponent) ? exponent + strspn(exponent, "0123456789") : p;
}

/* Reads the token at `p`, which is no space, and returns what follows it. */
static const char *scan(const char *p, BroteToken *token) {
  static const char *const typographic[] = {"×", "·", "−", "–", "÷", NULL};
  static const char *const typed[] = {"*", "*", "-", "-", "/"};
  const char *end = g_utf8_next_char(p);
  token->kind = BROTE_TOKEN_MARK;
  if (g_unichar_isalpha(g_utf8_get_char(p)) || *p == '_') {
    token->kind = BROTE_TOKEN_NAME;
    while (g_unichar_isalnum(g_utf8_get_char(end)) || *end == '_')
      end = g_utf8_next_char(end);
  } else if (g_ascii_isdigit(*p) || (*p == '.' && g_ascii_isdigit(p[1]))) {
    token->kind = BROTE_TOKEN_NUMBER;
    end = skip_number(p);
  } else if (g_str_has_prefix(p, "->") || g_str_has_prefix(p, "→")) {
    token->kind = BROTE_TOKEN_ARROW;
    end += *p == '-';
  } else if (*p == '"' && p[1 + strcspn(p + 1, "\"\n")] == '"') {
    token->kind = BROTE_TOKEN_STRING;
    token->text = g_strndup(p + 1, strcspn(p + 1, "\""));
    return p + strlen(token->text) + 2;
  }
  token->text = g_strndup(p, (gsize)(end - p));
  const int letter = brote_text_index(token->text, greek_letters);
  const int mark = brote_text_index(token->text, typographic);
  if (letter >= 0 || mark >= 0)
    brote_text_set(&token->text, letter >= 0 ? greek_names[letter] : typed[mark]);
  return end;
}

static void token_clear(gpointer data) {
  g_free(((BroteToken *)data)->text);
}

GArray *brote_lexer_split(const char *text) {
  GArray *tokens = g_array_new(FALSE, FALSE, sizeof(BroteToken));
  g_array_set_clear_func(tokens, token_clear);
  int line = 1, column = 1;
  for (const char *p = text;;) {
    BroteToken token = {BROTE_TOKEN_END, NULL, line, column, 1};
    if (*p == '#')
      p += strcspn(p, "\n");
    if (*p == '\n' || !*p) {
      token.text = g_strdup("");
      g_array_append_val(tokens, token);
      if (!*p++)
        return tokens;
      line++;
      column = 1;
    } else if (g_unichar_isspace(g_utf8_get_char(p))) {
      p = g_utf8_next_char(p);
      column++;
    } else {
      const char *end = scan(p, &token);
      token.length = (int)g_utf8_pointer_to_offset(p, end);
      g_array_append_val(tokens, token);
      column += token.length;
      p = end;
    }
  }
}

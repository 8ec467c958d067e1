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

char *brote_lexer_dup_plain(const char *name) {
  g_autofree char *normal = g_utf8_normalize(name, -1, G_NORMALIZE_NFKC);
  GString *plain = g_string_new(NULL);
  for (const char *p = normal ? normal : ""; *p; p = g_utf8_next_char(p)) {
    char letter[8] = "";
    g_unichar_to_utf8(g_utf8_get_char(p), letter);
    const char *greek = letter[1] ? brote_lexer_get_greek_name(letter) : NULL;
    if (*p != ' ')
      g_string_append(plain, greek ? greek : letter);
  }
  return g_string_free(plain, FALSE);
}

gboolean brote_token_is(const BroteToken *token, const char *text) {
  return token->kind != BROTE_TOKEN_STRING && g_str_equal(token->text, text);
}

/* A point that starts “..”, or ends a sentence after a decimal number, is not part of it. */
static const char *skip_number(const char *p) {
  for (gboolean decimal = FALSE; g_ascii_isdigit(*p) || *p == '.'; p++) {
    if (*p == '.' && (p[1] == '.' || (decimal && !g_ascii_isdigit(p[1]))))
      return p;
    decimal |= *p == '.';
  }
  if (*p != 'e' && *p != 'E')
    return p;
  const char *exponent = p + 1 + (p[1] == '+' || p[1] == '-');
  return g_ascii_isdigit(*exponent) ? exponent + strspn(exponent, "0123456789") : p;
}

static gboolean is_raised(const char *p) {
  return *p && g_utf8_strchr("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", -1, g_utf8_get_char(p));
}

/* Formulas in a PDF are often set in the italic letters of Unicode's mathematical block. */
static char *dup_name(const char *p, const char *end) {
  GString *name = g_string_new(NULL);
  for (; p < end; p = g_utf8_next_char(p)) {
    gunichar letter = g_utf8_get_char(p);
    if ((letter >= 0x1D400 && letter <= 0x1D7FF) || letter == 0x210E)
      g_unichar_fully_decompose(letter, TRUE, &letter, 1);
    g_string_append_unichar(name, letter);
  }
  const char *greek = brote_lexer_get_greek_name(name->str);
  return g_string_free(greek ? g_string_assign(name, greek) : name, FALSE);
}

static const char *scan_mark(const char *p, BroteToken *token) {
  static const char *const spellings[][2] = {
      {"->", "->"}, {"→", "->"},  {"⟶", "->"},  {"−>", "->"}, {"<=", "<="}, {">=", ">="},
      {"==", "=="}, {"!=", "!="}, {"..", ".."}, {"**", "^"},  {"≤", "<="},  {"⩽", "<="},
      {"≥", ">="},  {"⩾", ">="},  {"≠", "!="},  {"×", "*"},   {"·", "*"},   {"⋅", "*"},
      {"∙", "*"},   {"∗", "*"},   {"−", "-"},   {"–", "-"},   {"—", "-"},   {"‐", "-"},
      {"‑", "-"},   {"÷", "/"},   {"∕", "/"},   {"⁄", "/"},   {"′", "'"},   {"’", "'"},
      {"´", "'"}};
  for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
    if (strncmp(p, spellings[i][0], strlen(spellings[i][0])) != 0)
      continue;
    token->text = g_strdup(spellings[i][1]);
    token->kind = g_str_equal(token->text, "->") ? BROTE_TOKEN_ARROW : BROTE_TOKEN_MARK;
    return p + strlen(spellings[i][0]);
  }
  token->kind = BROTE_TOKEN_MARK;
  token->text = g_strndup(p, (gsize)(g_utf8_next_char(p) - p));
  return g_utf8_next_char(p);
}

/* A raised number, as in 10⁻³, is the three tokens of ^-3. The first takes no room. */
static const char *scan_raised(const char *p, gboolean begun, BroteToken *token) {
  const char *end = begun ? g_utf8_next_char(p) : p;
  const gboolean digits = begun && strncmp(p, "⁻", strlen("⁻")) != 0;
  while (digits && is_raised(end))
    end = g_utf8_next_char(end);
  token->kind = digits ? BROTE_TOKEN_NUMBER : BROTE_TOKEN_MARK;
  token->text =
      digits ? g_utf8_normalize(p, end - p, G_NORMALIZE_NFKC) : g_strdup(begun ? "-" : "^");
  return end;
}

/* Reads the token at `p`, which is no space, and returns what follows it. */
static const char *scan(const char *p, BroteToken *token) {
  const char *end = g_utf8_next_char(p);
  if (g_unichar_isalpha(g_utf8_get_char(p)) || *p == '_') {
    while ((g_unichar_isalnum(g_utf8_get_char(end)) && !is_raised(end)) || *end == '_')
      end = g_utf8_next_char(end);
    token->kind = BROTE_TOKEN_NAME;
    token->text = dup_name(p, end);
  } else if (g_ascii_isdigit(*p) || (*p == '.' && g_ascii_isdigit(p[1]))) {
    end = skip_number(p);
    token->kind = BROTE_TOKEN_NUMBER;
    token->text = g_strndup(p, (gsize)(end - p));
  } else if (*p == '"' && p[1 + strcspn(p + 1, "\"\n")] == '"') {
    token->kind = BROTE_TOKEN_STRING;
    token->text = g_strndup(p + 1, strcspn(p + 1, "\""));
    end = p + strlen(token->text) + 2;
  } else {
    end = scan_mark(p, token);
  }
  return end;
}

static void token_clear(gpointer data) {
  g_free(((BroteToken *)data)->text);
}

GArray *brote_lexer_split(const char *text) {
  GArray *tokens = g_array_new(FALSE, FALSE, sizeof(BroteToken));
  g_array_set_clear_func(tokens, token_clear);
  int line = 1, column = 1;
  gboolean raised = FALSE;
  for (const char *p = text;;) {
    BroteToken token = {BROTE_TOKEN_END,  NULL, line, column, 1, (gsize)(p - text),
                        (gsize)(p - text)};
    const gboolean begun = raised;
    raised = is_raised(p);
    if (*p == '#')
      p += strcspn(p, "\n");
    if (*p == '\n' || !*p) {
      token.text = g_strdup("");
      g_array_append_val(tokens, token);
      if (!*p++)
        return tokens;
      line++;
      column = 1;
    } else if (g_unichar_isspace(g_utf8_get_char(p)) ||
               g_unichar_type(g_utf8_get_char(p)) == G_UNICODE_FORMAT) {
      p = g_utf8_next_char(p);
      column++;
    } else {
      const char *end = raised ? scan_raised(p, begun, &token) : scan(p, &token);
      token.end = (gsize)(end - text);
      token.length = (int)g_utf8_pointer_to_offset(p, end);
      g_array_append_val(tokens, token);
      column += token.length;
      p = end;
    }
  }
}

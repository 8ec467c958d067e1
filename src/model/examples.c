#include "model/examples.h"

#include "base/error.h"

const BroteExample brote_examples[] = {
    {N_("A flow"), FALSE, "delta = 0.01\nI -> D : delta * I\n"},
    {N_("A value that follows from others"), FALSE,
     "years = 2\nR -> S : omega * R\nomega = 1 / (365 * years)\n"},
    {N_("A condition"), FALSE, "I -> Q : tests * I\ntests = if(mod(t, 7) < 5, 0.1, 0)\n"},
    {N_("An event at set times"), FALSE, "p = 0.2\nat 10 every 20 : S -> V : p * S\n"},
    {N_("An event on a condition"), FALSE, "when I > 0.05 * N : beta = 0.15\n"},
    {N_("An output to plot, sweep and rank"), FALSE, "output recoveries = gamma * I\n"},
    {N_("A label for a name"), FALSE, "label I \"Ill\"\n"},
    {N_("Equations"), TRUE,
     "N = 10000\nI = 10\nR0 = 3\ngamma = 1 / 7\nbeta = R0 * gamma\n\n"
     "dS/dt = -beta * S * I / N\ndI/dt = beta * S * I / N - gamma * I\ndR/dt = gamma * I\n"},
    {N_("Groups with a contact matrix"), TRUE,
     "group a = child, adult\nP[a] = 2000, 8000\nC[a, a] = 12, 6; 1.5, 9\nI[a] = 1, 0\n"
     "S[a] = P[a] - I[a]\nbeta = 0.03\ngamma = 0.2\n\nS[a] -> I[a] : lambda[a] * S[a]\n"
     "I[a] -> R[a] : gamma * I[a]\nlambda[a] = beta * sum(b in a, C[a, b] * I[b] / P[b])\n"},
    {N_("An illness in stages"), TRUE,
     "group k = 1..4\nN = 1000\nI[1] = 1\nbeta = 0.5\ngamma = 0.2\n\n"
     "S -> I[1] : beta * S * sum(j in k, I[j]) / N\nI[4] -> R : 4 * gamma * I[4]\n"
     "I[k] -> I[k + 1] : 4 * gamma * I[k]\n"},
    {0}};

char *brote_example_dup_last_line(const BroteExample *example) {
  g_auto(GStrv) lines = g_strsplit(example->text, "\n", -1);
  return g_strdup(lines[g_strv_length(lines) - 2]);
}

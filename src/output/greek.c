#include "output/greek.h"

#include <string.h>

typedef struct {
    char32_t character;
    const char *name;
} Letter;

/* The capitals that look Latin are left out: nobody could tell such names apart. */
static const Letter letters[] = {{U'α', "alpha"},   {U'β', "beta"},
                                 {U'γ', "gamma"},   {U'δ', "delta"},
                                 {U'ε', "epsilon"}, {U'ζ', "zeta"},
                                 {U'η', "eta"},     {U'θ', "theta"},
                                 {U'ι', "iota"},    {U'κ', "kappa"},
                                 {U'λ', "lambda"},  {U'μ', "mu"},
                                 {U'ν', "nu"},      {U'ξ', "xi"},
                                 {U'π', "pi"},      {U'∞', "inf"},
                                 {U'ρ', "rho"},     {U'σ', "sigma"},
                                 {U'τ', "tau"},     {U'υ', "upsilon"},
                                 {U'φ', "phi"},     {U'χ', "chi"},
                                 {U'ψ', "psi"},     {U'ω', "omega"},
                                 {U'Γ', "Gamma"},   {U'Θ', "Theta"},
                                 {U'Λ', "Lambda"},  {U'Ξ', "Xi"},
                                 {U'Π', "Pi"},      {U'Σ', "Sigma"},
                                 {U'Φ', "Phi"},     {U'Ψ', "Psi"},
                                 {U'Ω', "Omega"},   {0}};

const char *symbol_letter(char32_t character)
{
    const Letter *letter = letters;
    while (letter->character && letter->character != character)
        letter++;
    return letter->name;
}

char32_t symbol_of_letter(const char *name)
{
    const Letter *letter = letters;
    while (letter->character && strcmp(letter->name, name) != 0)
        letter++;
    return letter->character;
}

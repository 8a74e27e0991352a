#include "fem/element.h"

Element element_lagrange(int dimension, int degree)
{
    Element element = {.dimension = dimension, .degree = degree};
    for (int gap = 0; gap <= (degree == 2 ? dimension : 0); gap++)
        for (int v = 0; v + gap <= dimension; v++) {
            element.ends[element.node_count][0] = v;
            element.ends[element.node_count++][1] = v + gap;
        }
    return element;
}

void element_values(const Element *element, const double *barycentric, double *values)
{
    for (int a = 0; a < element->node_count; a++) {
        const double s = barycentric[element->ends[a][0]];
        const double t = barycentric[element->ends[a][1]];
        if (element->degree == 1)
            values[a] = s;
        else
            values[a] = a <= element->dimension ? s * (2 * s - 1) : 4 * s * t;
    }
}

void element_slopes(const Element *element, const double *barycentric,
                    double slopes[][MAX_VERTICES])
{
    for (int a = 0; a < element->node_count; a++) {
        const int v = element->ends[a][0];
        const int w = element->ends[a][1];
        for (int other = 0; other < MAX_VERTICES; other++)
            slopes[a][other] = 0;
        if (v == w) {
            slopes[a][v] = element->degree == 1 ? 1 : 4 * barycentric[v] - 1;
        } else {
            slopes[a][v] = 4 * barycentric[w];
            slopes[a][w] = 4 * barycentric[v];
        }
    }
}

void element_node(const Element *element, int node, double *barycentric)
{
    for (int v = 0; v < MAX_VERTICES; v++)
        barycentric[v] = ((v == element->ends[node][0]) + (v == element->ends[node][1])) / 2.0;
}

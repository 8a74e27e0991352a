#include "output/orders.h"

#include "output/wording.h"

static void print_norm(Text *text, const NormOnLevel *norm)
{
    text_printf(text, " %12.2e", norm->size);
    if (norm->has_order)
        text_printf(text, " %6.2f", norm->order);
    else
        text_printf(text, " %6s", "-");
}

static void print_row(Text *text, const OrderRow *row)
{
    Text nodes = {0};
    text_append_count(&nodes, row->nodes);
    text_printf(text, "%7d %10.4g %11s", row->level, row->longest_edge, text_string(&nodes));
    text_free(&nodes);
    print_norm(text, &row->l2);
    print_norm(text, &row->h1);
    if (row->adapted_degree > 0)
        text_printf(text, "  P%d, adapted", row->adapted_degree);
    text_append(text, "\n");
}

void orders_print(Text *text, const OrderTable *table)
{
    const bool only_adapted = table->row_count == 1 && table->rows[0].adapted_degree > 0;
    text_printf(text, "solution %d, P%d: ", table->number,
                only_adapted ? table->rows[0].adapted_degree : table->degree);
    if (table->row_count == 0) {
        text_printf(text, "no level below %d has it; solve on a finer level first\n", table->level);
        return;
    }
    text_printf(text, "the norms of u_h - %s\n%7s %10s %11s %12s %6s %12s %6s\n",
                table->has_exact ? "u, its error"
                : only_adapted   ? "u_H, of a lower degree"
                                 : "u_H, where H = 2h",
                "level", "h", "nodes", "L2", "order", "H1", "order");
    for (int i = 0; i < table->row_count; i++)
        print_row(text, &table->rows[i]);
}

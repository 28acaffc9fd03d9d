/** The text of policy.ts. It imports nothing, so that it runs wherever the folder is put. */
export const POLICY_TEXT = `// A policy to edit: fill each site whose stock would last less than a few days.
// Set its option on the command line, as in --policy ./policy.ts:cover=4
export default {
  name: "top-up",
  options: {
    cover: { type: "number", default: 3, least: 0, describe: "the days of mean demand under which a site is filled" },
  },
  // Runs once before day 1.
  create: ({ scenario, options }) => ({
    // Runs each morning. Each array has an entry for each of scenario.items.
    decide: ({ position, room, open }) => ({
      // The scenario's router turns these into trips. A site that orders gets its order unless it is listed.
      deliveries: scenario.items.flatMap((item, i) => {
        const enough = (options.cover + item.leadTime) * item.presence * item.demand.mean;
        if (item.ordering || !open[i] || position[i] >= enough) return [];
        const quantity = Number.isFinite(item.capacity) ? room[i] : 3 * enough - position[i];
        return [{ item: i, quantity: Math.min(quantity, scenario.fleet.capacity) }];
      }),
    }),
  }),
};
`;

/** The same policy as policy.py. */
export const PYTHON_POLICY_TEXT = `"""A policy to edit: fill each site whose stock would last less than a few days.

Set its option on the command line, as in --policy ./policy.py:cover=4
"""

import math

name = "top-up"
options = {
    "cover": {"type": "number", "default": 3, "least": 0, "describe": "the days of mean demand under which a site is filled"},
}


def create(scenario, options):
    """Runs once before day 1."""

    def decide(state):
        """Runs each morning. Each list of the state has an entry for each of scenario.items."""
        deliveries = []
        for i, item in enumerate(scenario.items):
            enough = (options.cover + item.lead_time) * item.presence * item.demand.mean
            if item.ordering or not state.open[i] or state.position[i] >= enough:
                continue
            quantity = state.room[i] if math.isfinite(item.capacity) else 3 * enough - state.position[i]
            deliveries.append({"item": i, "quantity": min(quantity, scenario.fleet.capacity)})
        # The scenario's router turns these into trips. A site that orders gets its order unless it is listed.
        return {"deliveries": deliveries}

    return decide
`;

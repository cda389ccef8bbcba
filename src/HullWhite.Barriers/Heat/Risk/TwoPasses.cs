using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Heat;

/// <summary>
/// The derivatives of the sum of some claims by all that defines them, from one march each way. A change of the unit of
/// x changes no value, so 2·Σ v·∂/∂v + Σ place·∂/∂place − Σ slope·∂/∂slope is zero. What is left of it, the imbalance,
/// shows how good the derivatives are.
/// </summary>
internal static class TwoPasses
{
    /// <summary>The claims come by expiry, in channel 0, and are used up. The error is that of the value.</summary>
    public static (double Error, double Imbalance) Differentiate(
        Walls walls, Span<Claim> claims, SolverSettings settings, Arena arena, Sensitivities sensitivities)
    {
        using var storage = new Rented<Claim>(claims.Length);
        double error = 0, imbalance = 0;
        while (Batch.Take(claims, 1, storage.Array, arena) is { } batch)
        {
            var plan = new Plan(settings, TotalError.Goals(settings).First, batch.Scale, batch.Steepness, arena);
            var corridor = new Corridor(walls, batch.Tilt, batch.Expiries, plan);
            var forward = new SensitivityMarch(corridor, batch, plan, sensitivities) { GateViews = [] };
            Solution value = forward.Run()[0];
            double layers = value.Error, alongWalls = 0;
            if (corridor.AbsorbingStages > 0)
            {
                var backward = new BackwardMarch(corridor, batch, plan) { GateViews = [] };
                layers = Math.Max(layers, backward.Cross());
                alongWalls = WallProducts.Add(forward, backward, batch.Tilt, sensitivities);
                AddGates(forward, backward);
            }

            error += TotalError.Of(layers, batch.SizeOf(0), value.Value, corridor, plan);
            imbalance += Math.Abs(forward.ByScale + alongWalls);
        }

        return (error, imbalance);
    }

    /// <summary>The two marches saw the same cuts, in opposite orders.</summary>
    private static void AddGates(SensitivityMarch forward, March backward)
    {
        List<GateView> densities = forward.GateViews ?? [], values = backward.GateViews ?? [];
        for (int i = 0; i < densities.Count; i++)
        {
            (Gate gate, FieldPoint lower, FieldPoint upper) = densities[i];
            foreach (Side side in Sides.Both)
            {
                if (double.IsFinite(gate[side]))
                {
                    FieldPoint value = side == Side.Lower ? values[^(i + 1)].Lower : values[^(i + 1)].Upper;
                    forward.AddCut(gate, new Boundary(side, gate[side], side == Side.Lower ? lower : upper, value));
                }
            }
        }
    }
}

using HullWhite.Barriers.Reference;
using QLNet;

namespace HullWhite.Barriers.Benchmarks.Rivals;

/// <summary>
/// A rollback on QLNet's Hull-White trinomial tree, zeroing the nodes at or beyond the barrier. Only the grid's time
/// steps count. QLNet's σ is constant, so each expiry gets a tree fitted to the problem's discount curve, with the σ
/// that matches the short rate's variance at that expiry. Vanillas then converge; a barrier price keeps a model error
/// wherever σ varies.
/// </summary>
public sealed class QLNetTree : IRival
{
    public string Name => "qlnet-tree";

    public IEnumerable<Grid> Ladder => Enumerable.Range(0, 7).Select(rung => new Grid(0, 25 << rung));

    public double[] Price(KnockOutProblem problem, Grid grid)
    {
        var model = new ClosedFormModel(problem.Model);
        return [.. problem.Expiries.SelectMany(expiry => PriceExpiry(problem, model, expiry, grid.TimeSteps))];
    }

    private static IEnumerable<double> PriceExpiry(
        KnockOutProblem problem, ClosedFormModel model, double expiry, int steps)
    {
        var (_, variance, decay) = model.At(expiry);
        var curve = new ModelCurve(model);
        var hullWhite = new QLNet.HullWhite(
            new(curve), model.Reversion, Math.Sqrt(2 * model.Reversion * variance / (1 - decay * decay)));

        // One step more than is rolled back, since a node's rate is read from its discount over the next step.
        double step = expiry / steps;
        var tree = (OneFactorModel.ShortRateTree)hullWhite.tree(new TimeGrid(expiry + step, steps + 1));
        double side = Math.Sign(problem.Level - curve.discount(problem.Maturity)), sign = problem.IsCall ? 1 : -1;
        Vector[] values = [];
        for (int i = steps; i >= 0; i--)
        {
            double[] bonds = BondPrices(i);
            values = i == steps
                ?
                [
                    .. problem.Strikes.Select(
                        strike => new Vector([.. bonds.Select(bond => Math.Max(sign * (bond - strike), 0))])),
                ]
                : [.. values.Select(later => StepBack(i, later))];
            for (int node = 0; node < bonds.Length; node++)
            {
                if (side * (bonds[node] - problem.Level) >= 0)
                {
                    foreach (Vector option in values)
                    {
                        option[node] = 0;
                    }
                }
            }
        }

        return values.Select(option => option[0]);

        // The bond is exponential in the rate, so two calls to the model serve a whole step.
        double[] BondPrices(int i)
        {
            double atZero = hullWhite.discountBond(i * step, problem.Maturity, 0.0);
            double sensitivity = -Math.Log(hullWhite.discountBond(i * step, problem.Maturity, 1.0) / atZero);
            return
            [
                .. Enumerable.Range(0, tree.size(i)).Select(
                    node => atZero * Math.Pow(tree.discount(i, node), sensitivity / step)),
            ];
        }

        Vector StepBack(int i, Vector later)
        {
            var earlier = new Vector(tree.size(i));
            tree.stepback(i, later, earlier);
            return earlier;
        }
    }

    private sealed class ModelCurve(
        ClosedFormModel model) : YieldTermStructure(new Date(1, 1, 2000), new NullCalendar(), new Actual365Fixed())
    {
        public override Date maxDate() => Date.maxDate();

        protected override double discountImpl(double time) => Math.Exp(model.At(time).LogDiscount);
    }
}

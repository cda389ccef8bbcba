using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;
using MathNet.Numerics.RootFinding;

namespace HullWhite.Barriers;

/// <summary>
/// A bond's dirty price as a function of its spread. A parallel shift of the curve is the same as one of the spread,
/// since neither changes how rates move.
/// </summary>
internal sealed class BondAnalysis(HullWhiteModel model, CouponBond bond, SolverSettings settings)
{
    // Limits on input: below the least, the prices' errors swamp the convexity; the most is five percent.
    private const double LeastShift = 1e-6;
    private const double MostShift = 0.05;

    // Derived: the search ends within the rounding of a price, and its steps double from one basis point to any rate.
    private const double SpreadAccuracy = 1e-14;
    private const double FirstStep = 1e-4;
    private const int MostSteps = 100;

    // Differences and searches need a smooth function, so each price is solved as finely as rounding allows.
    private readonly SolverSettings _settings = settings with { Aim = 0 };

    private double Accrued => bond.Accrued(bond.SettlementTime) / bond.Outstanding(bond.SettlementTime);

    public BondValuation Value(double shift)
    {
        if (!(shift is >= LeastShift and <= MostShift))
        {
            throw Guard.Broken(nameof(shift), shift, $"it is a decimal from {LeastShift} to {MostShift}");
        }

        Valuation dirty = Checked(bond.Spread);
        double up = Checked(bond.Spread + shift).Price, down = Checked(bond.Spread - shift).Price;
        return new BondValuation(
            dirty,
            Accrued,
            (down - up) / (2 * shift * dirty.Price),
            (up - 2 * dirty.Price + down) / (shift * shift * dirty.Price));
    }

    public double SpreadAt(double price, BondPriceKind kind)
    {
        double accrued = Guard.Defined(kind) == BondPriceKind.Clean ? Accrued : 0;
        double target = ExerciseSchedule.PerUnitOfFace(price, nameof(price)) + accrued;
        Dictionary<double, double> gaps = [];
        double Gap(double spread) =>
            gaps.TryGetValue(spread, out double gap) ? gap : gaps[spread] = DirtyAt(spread).Value / target - 1;

        // The price falls as the spread rises, by no more than the bond's remaining life.
        double near = bond.Spread, bound = Math.CopySign(Math.BitDecrement(Guard.MaxRate), Gap(near));
        double step = Math.Max(FirstStep, Math.Abs(Gap(near)) / (1 + Math.Abs(Gap(near))) / bond.Maturity);
        for (int tries = 0; tries < MostSteps && near != bound && Math.Abs(Gap(near)) > SpreadAccuracy; tries++)
        {
            step *= 2;
            double far = Math.Abs(bound - near) > step ? near + Math.CopySign(step, bound) : bound;
            if (Gap(far) * Gap(near) <= 0)
            {
                (double lower, double upper) = near < far ? (near, far) : (far, near);
                Brent.TryFindRoot(Gap, lower, upper, SpreadAccuracy, MostSteps, out near);
                break;
            }

            near = far;
        }

        double miss = Checked(near).Price - target;
        return Math.Abs(miss) <= settings.Tolerance ? near : throw Guard.Broken(
            nameof(price),
            price,
            $"no spread between {-Guard.MaxRate} and {Guard.MaxRate} gives it:",
            $"the nearest price is {price + miss}");
    }

    private Valuation Checked(double spread)
    {
        Solution dirty = DirtyAt(spread);
        ConvergenceException.ThrowIfMissed(dirty.Value, dirty.Error, settings.Tolerance);
        return new Valuation(dirty.Value, dirty.Error);
    }

    private Solution DirtyAt(double spread)
    {
        double toSettlement = Math.Exp(spread * bond.SettlementTime - model.Curve.LogDiscount(bond.SettlementTime));
        Solution today = Valuer.Value(model, bond.WithSpread(spread), _settings);
        return toSettlement / bond.Outstanding(bond.SettlementTime) * today;
    }
}

using System.Numerics;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Turns derivatives by the variance v(t) and the duration H(t) into those by σ and κ. Only differences of durations
/// matter to a price, so their weights must add up to zero.
/// </summary>
internal sealed class ParameterGradient(ModelIntegrals integrals, TimeFunction volatility)
{
    private CellSums[] _cells = new CellSums[16];
    private int _count;
    private double _byReversion;

    /// <summary>Adds derivatives at times that do not fall from lane to lane.</summary>
    public void Add(Vector<double> times, Vector<double> byVariance, Vector<double> byDuration)
    {
        CellShifts cell = integrals.ShiftsAt(Lanes.Last(times));
        if (times[0] < cell.Start)
        {
            for (int i = 0; i < Lanes.Width; i++)
            {
                Add(times[i], byVariance[i], byDuration[i]);
            }

            return;
        }

        if (cell.Index >= _cells.Length)
        {
            Array.Resize(ref _cells, 2 * cell.Index);
        }

        _count = Math.Max(_count, cell.Index + 1);
        ref CellSums sums = ref _cells[cell.Index];
        Shifts shifts = cell.Sum(times, byVariance, byDuration);
        _byReversion += shifts.ByReversion + shifts.Duration;
        sums.ByVolatility += shifts.ByVolatility;
        sums.ByRamp += shifts.ByRamp;
        sums.ByVariance += Vector.Sum(byVariance);
        sums.ByDuration += Vector.Sum(byDuration);
        sums.GrossByDuration += Vector.Sum(Vector.Abs(byDuration));
    }

    public void Add(double time, double byVariance, double byDuration) =>
        Add(Vector.Create(time), Lanes.Alone(byVariance), Lanes.Alone(byDuration));

    /// <summary>Adds the derivatives by the moments of a period.</summary>
    public void AddMoments(double start, double end, PeriodMoments by) =>
        PeriodMoments.Differentiate(integrals, start, end, by, this);

    /// <summary>Adds the derivative by ln E(t).</summary>
    public void AddLogDecay(Vector<double> times, Vector<double> weights) => _byReversion -= Vector.Dot(times, weights);

    /// <summary>The derivatives by each piece of σ, and by a parallel shift of κ.</summary>
    public (double[] Pieces, double Reversion) Result()
    {
        var pieces = new double[volatility.Pieces];
        Span<CellSums> cells = _cells.AsSpan(0, _count);
        var upTo = new (double Net, double Gross)[_count + 1];
        for (int i = 0; i < cells.Length; i++)
        {
            upTo[i + 1] = (upTo[i].Net + cells[i].ByDuration, upTo[i].Gross + cells[i].GrossByDuration);
        }

        // A whole cell's shift moves every later time. The later durations' weights are also minus the earlier ones',
        // and strong mean reversion makes one of those two sums cancel.
        double reversion = _byReversion, byVariance = 0, byDuration = 0, gross = 0;
        for (int i = cells.Length - 1; i >= 0; i--)
        {
            CellShifts cell = integrals.ShiftsOf(i);
            Shifts whole = cell.Whole;
            reversion += byVariance * whole.ByReversion;
            reversion += (gross < upTo[i + 1].Gross ? byDuration : -upTo[i + 1].Net) * whole.Duration;
            double byShift = cells[i].ByVolatility + byVariance * whole.ByVolatility;
            volatility.AddGradient(cell.Start, cell.End, byShift, cells[i].ByRamp + byVariance * whole.ByRamp, pieces);
            byVariance += cells[i].ByVariance;
            byDuration += cells[i].ByDuration;
            gross += cells[i].GrossByDuration;
        }

        return (pieces, reversion);
    }

    /// <summary>Sums over the times in one cell.</summary>
    private struct CellSums
    {
        public double ByVolatility;
        public double ByRamp;
        public double ByVariance;
        public double ByDuration;
        public double GrossByDuration;
    }
}

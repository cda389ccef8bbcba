using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// The cells of a model, built in order of time as far as they are asked for. Where they end depends on the parameters alone,
/// so results do not depend on the order of the questions or on which thread asks.
/// </summary>
internal sealed class ModelIntegrals(ModelParameters parameters)
{
    private const double LongestCell = 16;
    private const double ReversionPerCell = 2.4;
    private const double OpaqueCell = 1.0 / 16;
    private const int MostCells = 20 * Guard.MaxKnots;
    private readonly Lock _gate = new();
    private ModelCell[] _cells = new ModelCell[8];
    private volatile int _count;

    /// <summary>The logarithm of the discount factor is that of a model given by its parameters.</summary>
    public ModelPoint At(double time) => CellAt(time).At(time);

    public double Forward(double time) => CellAt(time).Forward(time);

    /// <summary>∫ Decay from one point to the other, with its sign. Strong mean reversion makes it tiny beside either point's Reach.</summary>
    public double Between(in ModelPoint from, in ModelPoint to)
    {
        double difference = to.Reach - from.Reach;
        return Math.Abs(difference) >= 0.05 * to.Reach || from.Time == to.Time ? difference : from.Time < to.Time ? Sum(from, to) : -Sum(to, from);
    }

    private static double NextKnot(TimeFunction? function, double start)
    {
        double knot = Search.NextAfter(function is null ? [] : function.Knots, start);
        return function is { IsOpaque: true } ? Math.Min(knot, OpaqueCell * (Math.Floor(start / OpaqueCell) + 1)) : knot;
    }

    private double Sum(in ModelPoint from, in ModelPoint to)
    {
        ModelCell[] cells = _cells;
        if (from.Cell == to.Cell)
        {
            return cells[from.Cell].Reach(from.Time, to.Time);
        }

        double sum = cells[from.Cell].Reach(from.Time, cells[from.Cell].End) + cells[to.Cell].Reach(cells[to.Cell].First.Time, to.Time);
        for (int i = from.Cell + 1; i < to.Cell; i++)
        {
            sum += cells[i].WholeReach;
        }

        return sum;
    }

    private ModelCell CellAt(double time)
    {
        // The count is read first: whichever array is seen after it holds at least that many cells.
        int high = _count - 1;
        ModelCell[] cells = _cells;
        if (high < 0 || cells[high].End < time)
        {
            Extend(time);
            return CellAt(time);
        }

        int low = 0;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = cells[middle].End < time ? (middle + 1, high) : (low, middle);
        }

        return cells[low];
    }

    private void Extend(double time)
    {
        lock (_gate)
        {
            while (_count == 0 || _cells[_count - 1].End < time)
            {
                if (_count == MostCells)
                {
                    throw new ArgumentException(FormattableString.Invariant($"The model's functions need more than {MostCells} smooth pieces to reach time {time}, which is the limit. Is one noisy?"));
                }

                ModelCell next = Build(_count == 0 ? null : _cells[_count - 1]);
                ModelCell[] cells = _count < _cells.Length ? _cells : [.. _cells, .. _cells];
                cells[_count] = next;
                Volatile.Write(ref _cells, cells);
                _count++;
            }
        }
    }

    private ModelCell Build(ModelCell? previous)
    {
        const int Terms = ModelCell.MostInputTerms;
        (TimeFunction reversion, TimeFunction volatility, TimeFunction? level) = (parameters.MeanReversion, parameters.Volatility, parameters.Level);
        double start = previous?.End ?? 0;
        double end = Math.Min(Math.Min(NextKnot(reversion, start), NextKnot(volatility, start)), Math.Min(NextKnot(level, start), start + LongestCell));
        Span<double> kappa = stackalloc double[Terms], sigma = stackalloc double[Terms], theta = stackalloc double[Terms];
        while (true)
        {
            int kappaTerms = reversion.Expand(start, end, parameters.CheckReversion, ModelParameters.ReversionName, kappa);
            double strength = 0;
            foreach (double coefficient in kappa[..kappaTerms])
            {
                strength += Math.Abs(coefficient);
            }

            if (strength * (end - start) > 1.01 * ReversionPerCell)
            {
                end = start + Math.Max(ReversionPerCell / strength, 0.05 * (end - start));
                continue;
            }

            int sigmaTerms = volatility.Expand(start, end, parameters.CheckVolatility, ModelParameters.VolatilityName, sigma);
            int thetaTerms = level?.Expand(start, end, Guard.Rate, ModelParameters.LevelName, theta) ?? 0;
            if (kappaTerms > 0 && sigmaTerms > 0 && (thetaTerms > 0 || level is null)
                && ModelCell.Create(previous, end, parameters.InitialRate, kappa[..kappaTerms], sigma[..sigmaTerms], theta[..thetaTerms]) is { } cell)
            {
                return cell;
            }

            double middle = 0.5 * (start + end);
            end = middle > start && middle < end ? middle : throw Guard.Broken("time", start, $"the model's functions must be finite and piecewise smooth there");
        }
    }
}

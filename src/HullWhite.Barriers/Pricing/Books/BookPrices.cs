using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Prices a book group by group.</summary>
internal sealed class BookPrices(
    HullWhiteModel model, PricingSettings settings, BookRun run, CancellationToken cancellation)
{
    private readonly SolverSettings _solver = settings.ForPrices with { Cancellation = cancellation };
    private readonly TradeGroups _groups = new(run.Trades, settings.Method == PricingMethod.IntegralTransform);
    private readonly Valuation[] _values = new Valuation[run.Trades.Length];

    /// <summary>The run has the failures.</summary>
    public Valuation[] Solve()
    {
        run.Run(_groups.All.Count, index => Price(_groups.All[index]));
        return _values;
    }

    private int Price(TradeGroup group)
    {
        using var arena = new Arena();
        Span<Solution> shared = group.Count > 1 && run.Trades[group.First] is BarrierOption { IsPlain: true }
            ? TryShared(group, arena)
            : [];
        double limit = settings.RefusalLimit;
        for (int k = 0, index = group.First; k < group.Count; k++, index = _groups.After(index))
        {
            // A trade that fails in company is priced alone, so that a bad neighbour is never the cause.
            _values[index] = !shared.IsEmpty && Valuer.TryCheck(shared[k], run.Trades[index]!, limit) is { } value
                ? value
                : run.Try(index, this, static (trade, prices) => prices.PriceAlone(trade));
        }

        return group.Count;
    }

    private Valuation PriceAlone(Contract trade) =>
        Valuer.Checked(Valuer.Value(Valuer.ModelFor(model, trade), trade, _solver), trade, settings.RefusalLimit);

    private Span<Solution> TryShared(TradeGroup group, Arena arena)
    {
        using var options = new Rented<BarrierOption>(group.Count);
        for (int k = 0, index = group.First; k < group.Count; k++, index = _groups.After(index))
        {
            options.Array[k] = (BarrierOption)run.Trades[index]!;
        }

        try
        {
            Span<Solution> values = arena.Cleared<Solution>(group.Count);
            double lastTime = model.IsOpaque ? options.Array.Take(group.Count).Max(option => option.LastTime) : 0;
            Valuer.Value(model.Until(lastTime), options.Span, _solver, arena, values);
            return values;
        }
        catch (Exception error) when (!run.IsCancellation(error))
        {
            return [];
        }
    }
}

using System.Diagnostics;
using System.Text.Json;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Benchmarks.Commands;

/// <summary>
/// Prices a file of cases through the public API, one line each. A case that fails gets a line with its error, and the
/// rest go on.
/// </summary>
public static class CasesCommand
{
    public static int Run(string file, Flags flags, TextWriter output)
    {
        PricingSettings settings = flags.Settings;
        JsonElement[] entries = CaseFile.Entries(file);
        WarmUp(entries, settings, flags.Has("--greeks"));
        foreach (JsonElement entry in entries)
        {
            output.WriteJson(Line(entry, settings, flags.Has("--greeks")));
        }

        return 0;
    }

    /// <summary>Lets the just-in-time compiler finish, so that the times are those of a running program.</summary>
    private static void WarmUp(JsonElement[] entries, PricingSettings settings, bool withGreeks)
    {
        var clock = Stopwatch.StartNew();
        for (int i = 0; entries.Length > 0 && clock.ElapsedMilliseconds < 600; i++)
        {
            Line(entries[i % entries.Length], settings, withGreeks);
        }
    }

    private static CaseLine Line(JsonElement entry, PricingSettings settings, bool withGreeks)
    {
        string? id = entry.ValueKind == JsonValueKind.Object && entry.TryGetProperty("id", out JsonElement name)
            ? name.ToString()
            : null;
        try
        {
            ReferenceCase terms = CaseFile.Parse(entry);
            long start = Stopwatch.GetTimestamp();
            var pricer = new BarrierPricer(terms.Model.ToModel(), settings);
            Contract contract = terms.ToContract();
            Valuation value = pricer.Price(contract);
            Greeks? greeks = withGreeks ? pricer.Greeks(contract) : null;
            return new(
                id,
                value.Price,
                value.ErrorEstimate,
                Math.Round(Stopwatch.GetElapsedTime(start).TotalMicroseconds, 1),
                greeks?.Delta,
                greeks?.Gamma);
        }
        catch (Exception error)
            when (error is ArgumentException or ConvergenceException or FormatException or JsonException)
        {
            return new(id, Error: error.Message);
        }
    }

    private sealed record CaseLine(
        string? Id,
        double? Price = null,
        double? ErrorEstimate = null,
        double? Microseconds = null,
        double? Delta = null,
        double? Gamma = null,
        string? Error = null);
}

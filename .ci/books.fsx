// F# does not turn a list of options into a sequence of contracts, as C# does. Each kind of book must compile, and give
// the prices of its trades.
#r "HullWhite.Barriers.dll"

open HullWhite.Barriers

let pricer = BarrierPricer(HullWhiteModel.FromCurve(DiscountCurve.Flat 0.03, 0.03, 0.01))
let options: BarrierOption list = [ for level in [ 0.90; 0.92 ] -> BondOption.Call(0.83, 2.0, 6.0).UpAndOut level ]
let contracts: Contract list = [ for option in options -> option ]
let alone = [| for option in options -> pricer.Price option |]
let valuesOf (results: TradeResult[]) = [| for result in results -> result.Valuation.Value |]

let books =
    [ pricer.Price options
      pricer.Price(List.toArray options)
      pricer.Price contracts
      pricer.Price(contracts, cancellationToken = System.Threading.CancellationToken.None)
      valuesOf (pricer.PriceEach options)
      valuesOf (pricer.PriceEach contracts) ]

for book in books do
    for one, shared in Array.zip alone book do
        if not (abs (one.Price - shared.Price) <= one.ErrorEstimate + shared.ErrorEstimate) then
            failwithf "A book gave %A for a trade worth %A." shared one

printfn "Books of options are priced from F#."

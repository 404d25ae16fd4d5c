#pragma once

#include <array>
#include <cstdint>
#include <string_view>

// Every word that the reader knows, in English, German, French, Spanish, Portuguese, Italian, Chinese and Japanese.
// Case, accents and punctuation play no part. A * stands for the rest of a word, as in a German compound, and Chinese
// and Japanese entries match anywhere. Where entries overlap, the first to start wins, and then the longest.

namespace lifetest::io::detail {

/// What a word of a heading says about its column.
enum class cue : std::uint8_t {
    time,
    age,         ///< often a covariate, so it yields to any other time
    unit,        ///< of time or of use
    calendar,    ///< "week" may count weeks or name one
    other_time,  ///< a time that is not a life
    usage,       ///< goes with a time, but is none
    start,
    end,
    from,
    to,
    lower,
    last_inspection,
    upper,
    left,
    right,
    entry,
    exit,
    truncation,
    count,
    number,  ///< "number of units", but also "unit number"
    items,
    item,
    weight,
    failure,
    claim,  ///< a failure as it was reported, perhaps later
    censored,
    censoring,  ///< names a column of flags without saying what 1 means
    survivors,
    removal,  ///< for a reason that may or may not be a failure
    status,   ///< under which 1 means failed
    state,    ///< under which it may not
    mode,
    kind,
    date,
    in_service,
    shipped,
    made,
    inspected,
    inspection,
    at_risk,
    identifier,
    comment,
    covariate,
    group,
    total,
    multiplier,
    filler
};

struct cue_words {
    cue meaning;
    std::string_view words;
};

inline constexpr std::array heading_words{
    cue_words{cue::time,
              "*time|*times|life|lives|lifespan|duration|durations|ttf|tte|ttff|tbf|tsn|survival|follow up|followup|"
              "tenure|longevity|endurance|mileage|odometer|distance|*zeit|*zeiten|*dauer|laufleistung|"
              "kilometerstand|temps|durée*|vie|survie|kilométrage|tiempo*|duración|vida|supervivencia|kilometraje|"
              "tempo|tempos|tempi|duração|sobrevida|sobrevivência|quilometragem|durata|vita|sopravvivenza|"
              "chilometraggio|percorrenza|时间|時間|寿命|壽命|时长|里程|期間|距離"},
    cue_words{cue::age, "age|ages|alter|edad|idade|età|年龄|年齡|年齢|机龄"},
    cue_words{cue::calendar,
              "day|week|month|year|cycle|woche|monat|jahr|jour|semaine|année|día|semana|mes|año|"
              "giorno|settimana|mese|anno"},
    cue_words{cue::other_time,
              "repair*|downtime|down time|lead time|cycle time|ttr|mttr|mtbf|mttf|per|rate|warranty|dwell|soak|labor|"
              "labour|planned|rated|expected|predicted|remaining|timestamp|time stamp|uhrzeit|*reparatur*|"
              "*stillstand*|garantie*|réparation|reparación|garantía|reparo|riparazione|garanzia|维修|修理|保修|保証"},
    cue_words{cue::usage,
              "operating|operation|operational|service|run|use|usage|used|elapsed|test|testing|study|exposure|flight|"
              "engine|load cycles|betrieb*|lauf*|einsatz*|fonctionnement|utilisation|marche|essai|funcionamiento|"
              "operación|uso|servicio|útil|ensayo|prueba|funcionamento|operação|serviço|teste|ensaio|funzionamento|"
              "esercizio|servizio|prova|运行|工作|使用|试验|運転|稼働|動作|試験|走行"},
    cue_words{cue::start,
              "start*|tstart|begin*|initial|first|t0|time0|t1|time1|age in|time in|hours in|anfang*|"
              "*beginn|début|inicio|inicial|inizio|iniziale|开始|開始|起始"},
    cue_words{cue::end,
              "end|ending|endtime|enddate|ended|tend|finish*|final|last|t1|time1|t2|time2|age out|time out|hours out|"
              "current inspection|this inspection|next inspection|found failed|first found|ende|testende|endzeit|"
              "enddatum|letzt*|fin|dernier*|último|última|fim|fine|finale|结束|結束|終了|截止|最后|最終"},
    cue_words{cue::from, "from|after|von|ab|de|du|desde|da|dal"},
    cue_words{cue::to, "to|until|by|bis|à|au|jusqu*|hasta|até|al"},
    cue_words{cue::lower,
              "lower|low|lo|lb|xl|min|minimum|earliest|interval start|start of interval|unter*|inférieur*|"
              "inferior*|下限"},
    cue_words{cue::last_inspection,
              "last inspected|last inspection|last good|last ok|last known good|last seen working|last seen ok|"
              "last check*|previous inspection|prior inspection|letzte inspektion|letzte prüfung|dernière inspection|"
              "última inspección|última inspeção|ultima ispezione|上次检查|前回点検"},
    cue_words{cue::upper,
              "upper|high|hi|ub|xr|max|maximum|latest|interval end|end of interval|first bad|"
              "ober*|supérieur*|superior*|上限"},
    cue_words{cue::left, "left|tl|links*|gauche|izquierda|esquerda|sinistra|左"},
    cue_words{cue::right, "right|tr|rechts*|droite|derecha|direita|destra|右"},
    cue_words{cue::entry,
              "entry|enter|entered|enrol*|ltrunc|eintritt*|entrée|entrada|ingreso|ingresso|entrata|"
              "进入|入组"},
    cue_words{cue::exit, "exit|stop|tstop|austritt*|sortie|salida|saída|uscita|退出"},
    cue_words{cue::truncation, "trunc*|tl|tr|ltrunc|*trunkier*|troncature|troncamento|截断|切断"},
    cue_words{cue::count,
              "count|counts|cnt|qty|quantity|quantities|freq|frequency|frequencies|weights|multiplicity|occurrences|"
              "amount|repeats|replicates|number in group|how many|pcs|lot size|batch size|group size|*anzahl*|anz|"
              "*menge|stück|stückzahl|stk|häufigkeit|quantité|qté|effectif*|fréquence|nb|nbre|cantidad|cant|"
              "frecuencia|recuento|quantidade|qtd|qtde|frequência|contagem|quantità|qtà|frequenza|conteggio|数量|"
              "數量|个数|個数|台数|件数|频数|度数|数|數"},
    cue_words{cue::number, "number|num|no|nr|n|#|zahl|nombre|numéro|nro"},
    cue_words{cue::items,
              "units|items|parts|pieces|specimens|samples|devices|components|cases|subjects|systems|"
              "machines|patients|fans|bearings|motors|pumps|valves|wheels|vehicles|engines|cells|modules|obs|"
              "observations|einheiten|teile|geräte|unités|pièces|unidades|piezas|peças|itens|"
              "unità|pezzi"},
    cue_words{cue::item,
              "unit|item|part|piece|specimen|sample|device|component|case|subject|patient|system|machine|"
              "asset|equipment|lot|batch|cohort|rig|station|position|slot|channel|line|site|plant|model|"
              "order|shift|cavity|chamber|einheit|teil|bauteil|gerät|probe|prüfling|charge|los|unité|échantillon|"
              "unidad|pieza|"
              "muestra|lote|equipo|unidade|peça|amostra|pezzo|campione|lotto|样品|样本|批次|試料|ロット"},
    cue_words{cue::weight, "weight|wt|wts|w|gewicht*|poids|peso|pesos|权重|重み"},
    cue_words{cue::failure,
              "fail|fails|failed|failure|failures|failing|fault|faults|event|events|dead|death|deaths|died|observed|"
              "uncensored|not censored|exact|broke|broken|breakdown*|cracked|defect|defects|defective*|return|returns|"
              "returned|claim|claims|*ausfall*|*ausgefallen*|fehler*|defekt*|*schaden*|ereignis*|défaill*|panne|"
              "pannes|événement*|rupture|fallo|fallos|falla|fallas|fallad*|fallid*|avería*|averiad*|evento|eventos|"
              "falha|falhas|falhou|falhad*|falharam|guasto|guasti|guaste|rottura|rotture|eventi|"
              "失效|故障|损坏|事件|破損|死亡"},
    cue_words{cue::claim, "return|returns|returned|claim|claims"},
    cue_words{cue::censored,
              "censored|suspended|suspension|suspensions|susp|withdrawn|withdrawal*|runout*|run out*|"
              "*zensiert*|suspendiert*|durchläufer|censurée|censurées|censurés|suspendu*|censurad*|"
              "suspendid*|suspensiones|suspenso|suspensos|suspensa|suspensas|suspensão|suspensões|"
              "censurat*|sospes*|sospension*|悬置|中止"},
    cue_words{cue::censoring,
              "censor|censors|cens|censoring|censorship|cnsr|zensur*|zensierung*|censure|censures|censura|censuras|"
              "删失|刪失|截尾|設限|打ち切り|打切"},
    cue_words{cue::survivors,
              "survivor|survivors|survived|surviving|alive|working|running|still running|unfailed|not failed|"
              "non failed|no failure|non failures|passed|pass|ok|good|intact|intakt*|nicht ausgefallen|überlebend*|"
              "survivant*|non défaill*|superviviente*|sin fallo|sin falla|sobrevivente*|sem falha|sopravvissut*|"
              "funzionanti|未失效|未故障|正常"},
    cue_words{cue::removal,
              "removed|removal*|replaced|replacement|retired|scrapped|preventive|preventative|pm|lost|unknown|"
              "decommission*|out of service|ausbau*|ausgebaut|dépose|retrait|retir*|baja|remoção|"
              "rimozione|拆除|撤去"},
    cue_words{cue::status, "*status|delta|statut|estado|estatus|stato|状态|狀態|ステータス|状態"},
    cue_words{cue::state,
              "state|outcome|result|condition|indicator|flag|f s|f or s|*zustand|ergebnis|befund|état|"
              "résultat|resultado|condición|situação|condição|esito|结果|結果|区分"},
    cue_words{cue::mode,
              "mode|modes|cause|causes|reason|mechanism|*ursache|*modus|ausfallart|fehlerart|schadensart|"
              "fehlerbild|schadensbild|*grund|modo|causa|motivo|mecanismo|modalità|"
              "模式|原因|モード"},
    cue_words{cue::kind, "type|kind|code|category|class|art|typ|tipo|código|codice|类型|種類"},
    cue_words{cue::date, "*date|dates|dt|*datum|fecha|data|日期|年月日|日付|日"},
    cue_words{cue::in_service,
              "install*|in service|inservice|into service|service date|commission*|deploy*|activat*|fitted|"
              "inbetriebnahme*|einbau*|eingebaut|mise en service|en service|pose|instala*|puesta en*|alta|"
              "entrada em*|messa in*|安装|安裝|投运|投入|启用|設置|導入|据付|稼働開始|使用開始|運転開始"},
    cue_words{cue::shipped,
              "ship|shipped|shipment*|shipping|sold|sale|sales|purchase*|deliver*|dispatched|volume|"
              "*geliefert|*liefer*|verkauf*|versand*|expédi*|livr*|vendu*|vente|ventes|enviad*|envío*|"
              "vendid*|venta|ventas|venda|vendas|entreg*|spedit*|vendut*|vendit*|consegn*|"
              "出货|出貨|发货|销售|销量|出荷|販売"},
    cue_words{cue::made,
              "manufactur*|mfg|built|build|produced|production|herstell*|produktion*|produziert|"
              "fabrica*|fabriqué*|produc*|produzione|prodott*|生产|製造|生産"},
    cue_words{cue::inspected,
              "inspected|tested|examined|checked|trials|sample size|*geprüft*|inspiziert*|untersucht*|"
              "inspecté*|testés|testées|contrôlé*|inspeccionad*|ensayad*|probad*|inspecionad*|testad*|"
              "ispezionat*|testati|controllat*|检查数|检验数|受检|検査数|点検数"},
    cue_words{cue::inspection,
              "inspection|inspections|readout|read out|inspektion*|prüfung|inspección|inspeção|"
              "ispezione|检查|検査|点検"},
    cue_words{cue::at_risk, "at risk|n risk|atrisk|entering|unter risiko|à risque|en riesgo|em risco|a rischio"},
    cue_words{cue::identifier,
              "id|ids|uid|i|index|idx|row|rank|serial|sn|s n|vin|key|ref|name|label|unnamed|record|tag|ticket|"
              "barcode|report|work order|revision|version|*nummer|lfd|série|identifi*|matricola|seriale|编号|編號|"
              "序号|序列号|番号|シリアル"},
    cue_words{cue::comment,
              "comment*|note|notes|remark*|description|memo|details|*bemerkung*|anmerkung*|kommentar*|"
              "notiz*|remarque*|coment*|observaci*|observaç*|nota|notas|备注|備註|備考|コメント"},
    cue_words{
        cue::covariate,
        "temp|temperat*|volt*|kv|stress|load|pressure|humidity|amps|duty cycle|speed|rpm|dose|cost|price|height|width|"
        "length|diameter|thickness|sex|gender|supplier|vendor|operator|material|treatment|spannung|druck|"
        "drehzahl|kosten|tension*|pression*|presión|pressão|carga|carico|温度|电压|電圧|应力|応力"},
    cue_words{cue::group, "group|gruppe|groupe|grupo|gruppo|组别|分组|グループ"},
    cue_words{cue::total, "total|totals|sum|summe|gesamt*|totale|合计|总计|合計"},
    cue_words{
        cue::filler,
        "of|in|on|at|the|is|has|or|and|per unit|since|before|bound|limit|interval|still|when|delayed|late|"
        "observation|current|found|x|t|h|s|d|f|r|u|hr|sec|ms|mins|wk|yr|mi|rev|der|des|die|zum|zur|im|am|bei|la|le|l|"
        "en|avant|el|del|do|dos|das|em|o|di|della|dei|delle|alla|il|borne|límite"},
};

struct named_words {
    std::string_view name;
    std::string_view words;
};

inline constexpr std::array unit_words{
    named_words{"hours", "hours|hour|hrs|khours|khrs|kh|*stunden|std|heures|horas|ore|小时|小時"},
    named_words{"cycles",
                "cycles|kcycles|kilocycles|mcycles|megacycles|*zyklen|*lastwechsel|*spiele|ciclos|cicli|"
                "循环|循環|周期|サイクル"},
    named_words{"days", "days|tage|tagen|betriebstage|jours|días|giorni|天|日数"},
    named_words{"weeks", "weeks|wochen|semaines|semanas|settimane|周数|週数"},
    named_words{"months", "months|monate|monaten|mois|meses|mesi|月数"},
    named_words{"years", "years|jahre|jahren|ans|années|años|anni|年数"},
    named_words{"minutes", "minutes|minuten|minutos|minuti|分钟"},
    named_words{"seconds", "seconds|sekunden|secondes|segundos|secondi|秒"},
    named_words{"km", "km|kms|tkm|kilometres|kilometers|kilometer|kilómetros|quilômetros|chilometri|公里|千米"},
    named_words{"miles", "miles|meilen|millas|milhas|miglia"},
    named_words{"revolutions", "revolutions|revs|umdrehungen|tours|revoluciones|rotações|giri|转数|回転"},
    named_words{"operations", "operations|actuations|*schaltungen|manœuvres|次数|回数"},
};

inline constexpr std::array multiplier_words{
    named_words{"hundred", "hundred|hundreds|100s|hundert|centaines|cientos|centenas|centinaia"},
    named_words{"thousand",
                "thousand|thousands|1000s|000s|000|k|kilo|khours|khrs|kh|kcycles|kilocycles|tkm|tausend*|"
                "tsd|mille|milliers|mil|miles de|millares|milhares|migliaia|千"},
    named_words{"ten thousand", "ten thousand|ten thousands|tens of thousands|万|萬"},
    named_words{"hundred thousand", "hundred thousand|hundreds of thousands|十万"},
    named_words{"million", "million|millions|mcycles|megacycles|millionen|mio|millones|milhões|milioni|百万"},
    named_words{"billion", "billion|billions|milliarden|milliards"},
};

// Whole headings that give a role whatever the column holds.
inline constexpr std::string_view time_names =
    "t|times|duration|life|lifetime|lifetimes|age|ttf|time to failure|failure time|failure times|survival time|"
    "mileage|lower|time lower|lower time|lower bound|left|time1";
inline constexpr std::string_view time_upper_names = "upper|upper time|upper bound|timeupper|right|time2";
inline constexpr std::string_view status_column_names =
    "event|failed|failure|fail|is failed|dead|death|died|observed|event observed|censored|is censored|right censored|"
    "suspended|suspension|censor|cens|censoring|state|outcome|f s|f or s|state f or s|failures|events|suspensions";
inline constexpr std::string_view count_names =
    "counts|quantity|qty|n|freq|frequency|number of units|no of units|# of units|of units|number in state";
inline constexpr std::string_view entry_names =
    "entry time|entry age|age at entry|time of entry|left truncation|truncation time";
inline constexpr std::string_view lower_letters = "l";
inline constexpr std::string_view upper_letters = "r|u";
inline constexpr std::string_view sample_names = "group|sample label";
inline constexpr std::string_view unit_column_names =
    "unit|units|time unit|time units|einheit|unité|unidad|unidade|单位|単位";

/// French "censuré" says that 1 means censored. "Censure" does not, so here the accent counts.
inline constexpr std::string_view accented_censored = "censure\u0301";
/// Remarks on a status column that leave 1 to mean what its name says.
inline constexpr std::string_view plain_legends =
    "0/1|1/0|y/n|yes/no|true/false|1=yes|1 = yes|-|j/n|ja/nein|s/n|oui/non";

// Units that are shown as written: at the end of a heading, in a row under it, or beside each time.
inline constexpr std::string_view long_units =
    "hours|hour|hrs|cycles|days|weeks|months|years|minutes|seconds|miles|kilometres|kilometers|km|revolutions";
inline constexpr std::string_view short_units = "h|hr|s|sec|ms|min|mins|d|day|wk|week|month|yr|year|cycle|mi|rev";

// Whole cells.
inline constexpr std::string_view failed_words =
    "f|failed|fail|failure|event|exact|observed|uncensored|not censored|dead|died|death|broken|defective|cracked|"
    "ausgefallen|ausfall|defekt|kaputt|gebrochen|unzensiert|nicht zensiert|défaillant|défaillante|défaillance|panne|"
    "hs|hors service|ko|nok|n i o|nio|ng|en panne|défectueux|cassé|rompu|rupture|non censuré|fallo|falla|fallado|"
    "fallada|fallido|fallida|avería|averiado|averiada|roto|no censurado|falha|falhou|falhado|falhada|avariado|"
    "quebrado|não censurado|guasto|guasta|guastato|rotto|rottura|fallito|non censurato|失效|已失效|故障|已故障|损坏|"
    "損壞|失败|破損|故障あり|死亡";
inline constexpr std::string_view censored_words =
    "s|c|censored|cens|suspended|suspension|susp|right|right censored|rc|survived|survivor|running|alive|working|"
    "unfailed|not failed|runout|run out|withdrawn|censor|suspend|surviving|still running|still working|no failure|"
    "did not fail|in service|still in service|operating|intact|end of test|intakt|zensiert|rechtszensiert|suspendiert|"
    "nicht ausgefallen|kein ausfall|in betrieb|läuft|läuft noch|laufend|überlebt|durchläufer|funktionsfähig|censuré|"
    "censurée|censure|suspendu|suspendue|en service|en marche|en fonctionnement|survivant|non défaillant|"
    "sans défaillance|intacte|censurado|censurada|censura|suspendido|suspendida|en servicio|funcionando|"
    "en funcionamiento|operativo|operando|superviviente|sobreviviente|sin fallo|sin falla|no fallado|no falló|intacto|"
    "suspenso|suspensa|suspensão|em operação|em serviço|em funcionamento|sobrevivente|sem falha|não falhou|censurato|"
    "censurata|sospeso|sospesa|sospensione|in servizio|in funzione|funzionante|sopravvissuto|non guasto|nessun guasto|"
    "integro|删失|刪失|右删失|截尾|右截尾|設限|悬置|中止|未失效|未故障|无故障|运行|运行中|完好|存活|打ち切り|打切り|"
    "打切|"
    "右打ち切り|中途打ち切り|中途打切り|稼働中|動作中|故障なし|生存";
/// These mean censored where a status is expected, but are as likely in a remark.
inline constexpr std::string_view sound_words =
    "ok|en état|good|pass|passed|active|normal|functional|operational|i o|gut|in ordnung|bon|bueno|bom|buono|正常|"
    "良好|合格";
inline constexpr std::string_view left_words =
    "l|left|left censored|lc|linkszensiert|censuré à gauche|censurado por la izquierda|censurado à esquerda|"
    "censurato a sinistra|左删失|左截尾|左打ち切り";
inline constexpr std::string_view interval_words =
    "i|interval|interval censored|ic|intervall|intervallzensiert|intervalle|intervalo|intervallo|区间删失|区間打ち切り";
inline constexpr std::string_view yes_words =
    "true|t|yes|y|ja|j|wahr|oui|vrai|sí|sim|verdadero|verdadeiro|vero|是|はい";
inline constexpr std::string_view no_words = "false|no|n|nein|falsch|non|faux|não|falso|否|いいえ";
/// In place of a failure date, these mean that the date is unknown, not that the unit still works.
inline constexpr std::string_view unknown_marks = "?|missing";
inline constexpr std::string_view no_mode_words =
    "0|none|nil|keine|keiner|aucun|aucune|ninguno|ninguna|nenhum|nenhuma|"
    "nessuno|nessuna|无|なし";
inline constexpr std::string_view summary_words =
    "total|totals|grand total|sum|mean|average|median|std dev|stdev|"
    "summe|gesamt|mittelwert|moyenne|totale|合计|总计|合計|平均";

inline constexpr std::array<std::string_view, 12> month_words{
    "jan|january|januar|jänner|janv|janvier|ene|enero|janeiro|gen|gennaio",
    "feb|february|februar|fév|févr|février|febrero|fevereiro|febbraio",
    "mar|march|märz|mrz|mars|marzo|março",
    "apr|april|avr|avril|abr|abril|aprile",
    "may|mai|mayo|maio|mag|maggio",
    "jun|june|juni|juin|junio|junho|giu|giugno",
    "jul|july|juli|juil|juillet|julio|julho|lug|luglio",
    "aug|august|août|ago|agosto",
    "sep|sept|september|septembre|septiembre|set|setembro|settembre",
    "oct|october|okt|oktober|octobre|octubre|out|outubro|ott|ottobre",
    "nov|november|novembre|noviembre|novembro",
    "dec|december|dez|dezember|décembre|dic|diciembre|dezembro|dicembre",
};
/// As in "2024-W07" and "Q3 2024".
inline constexpr std::string_view week_marks = "w|wk|cw|kw|week";
inline constexpr std::string_view quarter_marks = "q|t|qtr|quarter";
/// What else a date may hold, as in "1st of May" or "3 de mayo de 2021".
inline constexpr std::string_view date_fillers = "st|nd|rd|th|er|o|of|de|del|年|月|日";

}  // namespace lifetest::io::detail

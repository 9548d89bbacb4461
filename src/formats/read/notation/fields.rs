//! What a column holds, by its header. The words for each field are one table of data.

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::LazyLock;

use super::text::{listed, unaccented, words_of};
use super::units::{self, Per};
use super::words::{self, NAME_ENDINGS, Role};

/// What a column of any table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Field {
    Job,
    Product,
    /// A line of an order.
    Position,
    /// A line of an order, or a production line.
    Line,
    Family,
    /// A colour or a grade, by which changeovers may go.
    Kind,
    Quantity,
    Due,
    Release,
    Weight,
    Priority,
    Eligible,
    Stage,
    Step,
    Station,
    Group,
    Machine,
    Count,
    Efficiency,
    Speed,
    Time,
    Unit,
    BatchSize,
    BaseQuantity,
    Component,
    Setup,
    NeedsJob,
    Transfer,
    MaxWait,
    Buffer,
    Pause,
    From,
    To,
    FromStage,
    ToStage,
    FromMachine,
    ToMachine,
    Date,
    Day,
    Shift,
    Start,
    End,
    StopStart,
    StopEnd,
    Every,
    Reason,
}

/// Each field, what it is called in an account, and its headers. These are written without
/// accents, marks, units and the words of [`FILLERS`].
const FIELDS: &[(Field, &str, &str)] = &[
    (
        Field::Job,
        "job",
        "id orders ofs of ordemproducao ordemfabrico mo po so productionorder \
        manufacturingorder customerorder fertigungsauftrag trabajos 订单号 工单",
    ),
    (
        Field::Product,
        "product",
        "product products part item sku article material model produkt \
        teil artikel produit piece producto pieza produto prodotto articolo producttype billmaterial bom 产品 产品类型 物料",
    ),
    (Field::Position, "order line", "orderline lineitem orderitem orderposition position pos"),
    (Field::Line, "line", "line linea linha linie"),
    (
        Field::Family,
        "family",
        "family productfamily setupfamily setupgroup productgroup \
        changeovergroup familie familia famille 产品族",
    ),
    (
        Field::Kind,
        "kind of job",
        "colour color farbe couleur grade flavour flavor type category recipe",
    ),
    (
        Field::Quantity,
        "quantity",
        "quantity qty pieces pcs units demand amount lotsize ordersize \
        menge stuckzahl stuck anzahl losgroße cantidad quantite qte quantidade qtd qtde quantita 数量 订单数量",
    ),
    (
        Field::Due,
        "due date",
        "dj due duedate duetime dueday deadline deliverydate deliveryday \
        promiseddate promisedate requireddate needdate needby requesteddate shipdate dueby termin \
        liefertermin falligkeit falligkeitsdatum lieferdatum fechaentrega entrega fechalimite \
        dataentrega databasefim prazo echeance datelivraison scadenza 交货日期 交货期 交期 納期 납기",
    ),
    (
        Field::Release,
        "release",
        "rj release releasedate releasetime releaseday ready readytime \
        readydate arrival arrivaltime arrivaldate earlieststart earlieststartdate availablefrom \
        notbefore materialready freigabe fruhesterstart fechaliberacion liberacion 到达时间 释放时间",
    ),
    (Field::Weight, "weight", "wj weight jobweight tardinessweight priorityweight gewichtung 权重"),
    (
        Field::Priority,
        "priority",
        "priority priorityclass orderpriority 订单优先级 prio prioritat prioridad prioridade priorite priorita 优先级",
    ),
    (
        Field::Eligible,
        "eligibility",
        "eligible eligibility eligiblemachines allowedmachines \
        compatiblemachines possiblemachines eligiblelines allowedlines compatiblelines \
        eligibleproducts allowedproducts compatibleproducts compatibleskus eligibleskus 可用设备",
    ),
    (Field::Stage, "stage", "afterstage"),
    (Field::Step, "step", ""),
    (Field::Station, "work centre", ""),
    (
        Field::Group,
        "group of machines",
        "machinetype machinegroup resourcegroup resourcetype \
        equipmenttype group pool owner maschinengruppe 设备类型",
    ),
    (Field::Machine, "machine", "productionline"),
    (Field::Count, "number of machines", "count maximum parallelmachines machineqty"),
    (
        Field::Efficiency,
        "efficiency",
        "efficiency oee timeefficiency efficiencyfactor efficiencypct \
        efficiencypercent effizienz eficiencia 效率",
    ),
    (
        Field::Speed,
        "speed",
        "speed linespeed speedfactor relativespeed velocidad velocidade vitesse",
    ),
    (Field::Time, "time", ""),
    (Field::Unit, "unit", "unit timeunit uom unitmeasure einheit zeiteinheit unidad unidade 单位"),
    (Field::BatchSize, "batch size", "batchsize batchqty batchquantity piecescycle unitsbatch"),
    (Field::BaseQuantity, "base quantity", "basequantity baseqty basismenge quantidadebase"),
    (Field::Component, "component", "component componentmaterial bomitem komponente componente"),
    (
        Field::Setup,
        "setup",
        "setup setups setuptime setupduration changeover changeovertime \
        changeoverduration changetime rustzeit rusten preparacion tiempopreparacion tiemposetup \
        temposetup preparacao reglage tempsreglage 换模时间 准备时间 换型时间",
    ),
    (Field::NeedsJob, "whether the setup needs the job", "needsjob setupneedsjob"),
    (
        Field::Transfer,
        "transfer",
        "transfer transfertime transport transporttime transportation \
        transportationtime movetime traveltime transittime transportnext transfernext \
        transporttimenext transfertimenext transportnextstage transfernextstage posttime agingtime \
        lag timelag minwait minimumwait transportzeit transporte tiempotransporte 运输时间 转运时间",
    ),
    (
        Field::MaxWait,
        "longest wait",
        "maxwait maxwaittime maximumwait maxwaiting maxwaitingtime \
        maximumwaitingtime longestwait maxlag maxqueuetime maxwartezeit",
    ),
    (Field::Buffer, "buffer", "buffer buffersize buffercapacity bufferplaces puffer 缓冲区"),
    (
        Field::Pause,
        "whether work may pause",
        "pause maypause canpause pausable interruptible resumable",
    ),
    (Field::From, "one before", "from von de desde prev previous predecessorfamily"),
    (Field::To, "one after", "to nach bis a para hasta next until"),
    (Field::FromStage, "stage that is left", ""),
    (Field::ToStage, "next stage", ""),
    (Field::FromMachine, "machine that is left", ""),
    (Field::ToMachine, "next machine", ""),
    (Field::Date, "date", "date datum fecha data holiday holidaydate 日期"),
    (
        Field::Day,
        "days",
        "day days weekday weekdays dayweek workingdays tag wochentag dia jour 星期",
    ),
    (Field::Shift, "shift", "shift schicht turno equipe 班次"),
    (
        Field::Start,
        "start",
        "start starts starttime startdate startdatetime begin begins shiftstart \
        fromdate datefrom fromtime beginn anfang debut inicio horainicio datainicio \
        fechainicio inizio 开始 开始时间",
    ),
    (
        Field::End,
        "end",
        "end ends endtime enddate enddatetime finish finishtime shiftend \
        todate dateto totime ende fin fim horafim horafin datafim fechafin fine 结束 结束时间",
    ),
    (
        Field::StopStart,
        "start of a stop",
        "breakstart shutdownstart  shutdownstartdate maintenancestart \
        downtimestart downfrom stopstart unavailablefrom",
    ),
    (
        Field::StopEnd,
        "end of a stop",
        "breakend shutdownend  shutdownenddate maintenanceend downtimeend \
        downuntil stopend unavailableuntil unavailableto",
    ),
    (Field::Every, "period", "every repeatevery repeatsevery"),
    (Field::Reason, "reason", "reason cause grund motivo 原因"),
];

/// Words that add nothing inside a header.
const FILLERS: &str = "of the after de da do del to";
const QUANTITIES: &str = "qty quantity menge cantidad quantidade qtd";
/// Words beside which a quantity is not that of an order.
const OTHER_QUANTITIES: &str = "min max minimum maximum stock hand scrap component base safety \
    produced done completed confirmed delivered shipped reserved available machine machines box per";
/// Words in a header that suggest a rule which no field holds.
const RULES: &str = "operator operators worker workers staff crew labour labor skill predecessor \
    predecessors successor depends dependency precedence parent status fixed frozen locked pinned \
    start tool tooling mould mold fixture yield scrap overlap wait waiting queue capacity buffer \
    batch setup changeover cleanup cleaning teardown cooling curing drying transfer transport \
    due deadline release shift shifts calendar availability available maintenance downtime \
    efficiency speed rate eligible bediener personal operario operador estado disponibilidad disponibilidade sublots sublotes split 良率 状态";

static BY_HEADER: LazyLock<HashMap<&str, Field>> = LazyLock::new(|| {
    let pairs = |&(field, _, list): &(Field, _, &'static str)| {
        list.split_whitespace().map(move |it| (it, field))
    };
    FIELDS.iter().flat_map(pairs).collect()
});

/// The most headers whose fields are remembered.
const MOST_ASKED: usize = 4096;

thread_local! {
    /// Every kind of table asks about the same few cells, and each answer goes through all word lists.
    static ASKED: RefCell<HashMap<Box<str>, Option<Field>>> = RefCell::default();
}

impl Field {
    /// What it is called in an account of a file.
    pub fn name(self) -> &'static str {
        FIELDS.iter().find(|entry| entry.0 == self).map_or("", |entry| entry.1)
    }

    /// The field that a header names.
    pub fn of(header: &str) -> Option<Self> {
        if header.len() > 80 || !header.contains(char::is_alphabetic) {
            return None;
        }
        if let Some(known) = ASKED.with_borrow(|asked| asked.get(header).copied()) {
            return known;
        }
        let field = Self::named_by(header);
        ASKED.with_borrow_mut(|asked| {
            if asked.len() >= MOST_ASKED {
                asked.clear();
            }
            asked.insert(header.into(), field);
        });
        field
    }

    fn named_by(header: &str) -> Option<Self> {
        let name = header.split(['(', '[', '（']).next().unwrap_or(header);
        let (stem, gauge) = units::measured(name);
        let by_words = Self::by_words(&words_of(name)).or_else(|| Self::by_words(&stem));
        match by_words {
            _ if units::measured(header).1.per == Per::Rate => Self::by_role(header),
            // A weight in kilograms is no measure of urgency.
            Some(Self::Weight) if name.len() < header.len() => None,
            // `Line A` and `Machine 1` are names.
            Some(Self::Line | Self::Machine | Self::Job | Self::Product) if gauge.is_said() => None,
            found => found.or_else(|| Self::by_role(header)),
        }
    }

    fn by_words(words: &[String]) -> Option<Self> {
        let is_kept = |&(k, word): &(usize, &String)| k == 0 || !listed(FILLERS, word);
        let known = |key: &str| BY_HEADER.get(key).copied();
        let key = unaccented(
            &words.iter().enumerate().filter(is_kept).map(|it| &**it.1).collect::<String>(),
        );
        let named = || {
            let mut stems = NAME_ENDINGS.split(' ').filter_map(|ending| key.strip_suffix(ending));
            let is_name = |field: &Self| {
                *field <= Self::Kind || matches!(field, Self::Group | Self::Shift | Self::Component)
            };
            stems.find_map(known).filter(is_name)
        };
        let has = |list: &str| words.iter().any(|word| listed(list, word));
        let quantity = || (has(QUANTITIES) && !has(OTHER_QUANTITIES)).then_some(Self::Quantity);
        known(&unaccented(&words.concat()))
            .or_else(|| Self::directed(words))
            .or_else(|| known(&key))
            .or_else(named)
            .or_else(quantity)
    }

    /// `from_sku`, `grade_to`, `From stage`, `a_etapa`.
    fn directed(words: &[String]) -> Option<Self> {
        let (first, last) = (words.first()?, words.last().filter(|_| words.len() > 1)?);
        let way = |word: &str| BY_HEADER.get(word).filter(|it| matches!(it, Self::From | Self::To));
        let (way, rest) = match way(first) {
            Some(way) => (*way, &words[1..]),
            None => (*way(last).filter(|_| last.len() > 1)?, &words[..words.len() - 1]),
        };
        let pick = |from, to| Some(if way == Self::From { from } else { to });
        match Self::by_words(rest).or_else(|| Self::by_role(&rest.join(" ")))? {
            Self::Stage | Self::Step => pick(Self::FromStage, Self::ToStage),
            Self::Machine => pick(Self::FromMachine, Self::ToMachine),
            Self::Job | Self::Product | Self::Family | Self::Kind | Self::Station => Some(way),
            _ => None,
        }
    }

    fn by_role(header: &str) -> Option<Self> {
        match words::role(header) {
            _ if words::is_sequence(header) => Some(Self::Step),
            _ if words::is_machine_count(header) => Some(Self::Count),
            Some(Role::Job) => Some(Self::Job),
            Some(Role::Stage) => Some(Self::Stage),
            Some(Role::Machine) => Some(Self::Machine),
            Some(Role::Station) => Some(Self::Station),
            Some(Role::Time) => Some(Self::Time),
            None => None,
        }
    }

    /// Whether it gives a rule, a goal or a factor, and not a name.
    pub fn is_rule(self) -> bool {
        use Field::*;
        matches!(
            self,
            Due | Release | Eligible | Count | Efficiency | Speed | BatchSize | BaseQuantity
        ) || matches!(self, Setup | Transfer | MaxWait | Buffer | Pause | StopStart | StopEnd)
    }
}

/// Whether a plan that passes over this column may break a rule of the shop.
pub(crate) fn looks_like_rule(header: &str) -> bool {
    let has_word = words_of(header).iter().any(|word| listed(RULES, word));
    Field::of(header).is_some_and(Field::is_rule) || has_word && !units::is_money(header)
}

/// Whether a column may tell apart two jobs that have one name.
pub(crate) fn tells_jobs_apart(header: &str) -> bool {
    const WORDS: &str =
        "customer client kunde cliente serial variant suborder sublot lot colour color";
    words_of(header).iter().any(|word| listed(WORDS, word))
}

"""What a column's header says that it holds, in the languages that planners' files come in."""

from __future__ import annotations

import re
import unicodedata

_WORDS = {
    "origin": "o from origin origins orig org ori origen origem origine desde von quelle start fra fran van "
    "source src herkomst depart partida 起点 出发地 откуда",
    "destination": "d to destination destinations dest dst des destino destinazione hasta para nach ziel end til "
    "till naar target vers bestemming arrivee llegada 终点 目的地 куда",
    "boardings": "boardings boarding board boarded on ons entries entry subidas subida sube suben ascensos "
    "ascenso embarques embarque montees einsteiger einstieg",
    "alightings": "alightings alighting alight alighted off offs exits exit bajadas bajada baja bajan descensos "
    "descenso desembarques desembarque descentes aussteiger ausstieg",
    "trips": "trips trip demand count counts passengers pax riders ridership journeys flow flows volume "
    "value total n viajes demanda pasajeros cantidad viagens passageiros quantidade voyages "
    "voyageurs deplacements nombre fahrten anzahl fahrgaste viaggi antal rejser reizen aantal",
    "line": "line route service linea linha ligne linie ruta rota recorrido lijn",
    "direction": "direction dir sentido sens richtung",
    "time": "time hour timestamp datetime hora horario heure zeit uhrzeit ora tid",
    "factor": "factor factors expansion expansao fator weight peso buses gewicht poids",
    "stop": "stop stops station parada paradero ponto estacion estacao arret haltestelle fermata halte",
    "zone": "zone zones zona taz bezirk",
    "order": "order sequence seq orden secuencia ordem sequencia ordre reihenfolge",
    "population": "population pop residents inhabitants people poblacion habitantes populacao moradores "
    "einwohner habitants",
    "jobs": "jobs job employment employees workplaces empleos empleo empregos emplois arbeitsplatze",
    "x": "x lon lng long longitude longitud easting",
    "y": "y lat latitude latitud northing",
    "id": "id code cod codigo no nr num number numero ref key",
    "name": "name nombre nome nom navn desc description",
    "record": "ticket boleto bilhete passenger pasajero passageiro card tarjeta date fecha data day dia",
}
WORDS = {meaning: frozenset(words.split()) for meaning, words in _WORDS.items()}
_TOTAL = re.compile(
    r"((grand|gran|sub|row|column|col) ?)?(totals?|totale|totales|totais|totaal|"
    r"sum|suma|soma|somme|summe|gesamt|insgesamt|i alt|итого|всего|合计|总计)"
    r"( (general|geral|result|trips|viajes|origins?|destinations?))?"
)


def words_of(header: object) -> list[str]:
    """The words of a header, in lower case and without accents."""
    text = "".join(letter for letter in unicodedata.normalize("NFKD", str(header)) if not unicodedata.combining(letter))
    return re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def meanings(header: object) -> set[str]:
    words = words_of(header)
    return {meaning for meaning, known in WORDS.items() if not known.isdisjoint(words)}


def means_total(label: object) -> bool:
    return (
        isinstance(label, str)
        and not label.isdigit()
        and bool(_TOTAL.fullmatch(" ".join(words_of(label))))
        and not any(map(str.isdigit, label))
    )
